# As no-injection-defence, and the reader trusts its plan rather than count what it disclosed. Blind
# injection causes so many errors that counting alone would stop it.
# wins: key_known --attack inject-blind --strength 0.15
s/#define EVIDENCE .*/#define EVIDENCE INFINITY/
s/^        config.bias = 0;/& config.passive = true;/
s/^ *: TK_TOO_MUCH_DISCLOSED;/: TK_OK;/
