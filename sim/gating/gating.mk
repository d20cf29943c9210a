# The proofs in sim/formal are of the RTL with clock enables. These carry them over to clock gates.

TOPS := $(sort $(foreach form,$(FORMS),$(call form_top,$(form))))
check-gating: GATED := $(TOPS:%=gates-%) gates-tk_card_core gates-tk_stream-4-64-1
check-gating-sizes: GATED := $(TOPS:%=scan-%) $(addprefix gates-tk_,nfc-128-1 stream-1-64-0 stream-7-128-0 tag-8-256 tag-64-16384)
check-gating-faults: GATED := $(TOPS:%=faults-%)

LONG_CHECKS += check-gating check-gating-faults
.PHONY: check-gating-sizes
check-gating check-gating-sizes check-gating-faults: | need-YOSYS
	$(CHECK) sim/gating/prove.sh $(GATED)

formal: check-gating
formal-sizes: check-gating-sizes
