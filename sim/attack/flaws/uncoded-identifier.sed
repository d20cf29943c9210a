# The reader takes the identifier without its check. Eve then picks the reader's function, and wins
# as often as two functions agree by chance.
# wins: accepted_altered --attack swap-hash --hash-bits 8 --noise 0.02 --eve-noise 0.5 --pairings 4000
s/if (check != tk_berger_check(width, \*point))/if (false)/
