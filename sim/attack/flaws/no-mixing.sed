# The closing confirms the sum as it stands, so Eve knows when the bits that confirm are equal.
# wins: over_bound --attack plant --tag stream --uplink --confirm-bits 8 --noise 0.01 --channel-noise 0 --pairings 200
s/^    \/\* The sum will have moved on .*/seed = (tk_sum){.key_bits = key_bits};/
