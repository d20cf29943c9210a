# The uplink's reader charges the tag's answers, but not its own choice of what to ask.
# wins: undercharged --attack probe --tag stream --uplink --strength 1 --eve hard --eve-noise 0.1 --key-bits 128
s/reader->leaked_bits += tk_decision_bits(.*);/{}/
