# The RTL against its C twins.

# For sim/bench/rtl_device.c, where speed matters: no waveforms.
$(eval $(call verilated,fast_tag,tk_tag,$(RTL)))
$(eval $(call verilated,fast_tag_16,tk_tag,$(RTL),,HASH_BITS=16))
