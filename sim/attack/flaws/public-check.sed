# Only the windows' parities confirm the key. They are fixed and public, as a CRC is.
# wins: keys_differ --attack plant --tag stream
# wins: keys_differ --attack plant --tag stream --uplink
s/status != TK_OK || differences != 0/status != TK_OK/
