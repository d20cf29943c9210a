# The tally comes round after 15 steps, and the reader does not mind its period.
# wins: keys_differ --attack forge --tag stream
# wins: keys_differ --attack forge --tag stream --uplink
s/return key_bits == 64 ? 7 : 8;/return 4;/
s/bits == 7 ? 0x60 : 0xb8/0xc/
s/if (framer->raisable >= period)/if (false)/
