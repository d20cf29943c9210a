# The paper's reader: it neither watches for injection nor charges for it.
# wins: key_known --attack inject-guided --strength 0.7
# wins: key_known --attack inject-doubt --strength 1 --noise 0.1 --eve-noise 0.1 --memory-bits 16384
s/#define EVIDENCE .*/#define EVIDENCE INFINITY/
s/^        config.bias = 0;/& config.passive = true;/
