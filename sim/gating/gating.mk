# The proofs in sim/formal are of the RTL with clock enables. These carry them over to clock gates.

GATING_SIZES := $(addprefix gates-tk_stream-,1-64-0 7-128-0) $(addprefix gates-tk_tag-,8-256 64-16384) \
    scan-tk_stream scan-tk_tag

CHECKS += check-gating
check-gating: | need-YOSYS
	$(CHECK) sim/gating/prove.sh gates-tk_stream gates-tk_stream-4-64-1 gates-tk_tag

.PHONY: check-gating-sizes
check-gating-sizes: | need-YOSYS
	$(CHECK) sim/gating/prove.sh $(GATING_SIZES)

LONG_CHECKS += check-gating-faults
check-gating-faults: | need-YOSYS
	$(CHECK) sim/gating/faults.sh

formal: check-gating
formal-sizes: check-gating-sizes
