# The proofs in sim/formal are of the RTL with clock enables. These carry them over to clock gates.

GATING_DESIGNS := tk_stream tk_stream-4-64-1 tk_tag
GATING_SIZES := $(addprefix gates-tk_stream-,1-64-0 3-128-0 8-64-0 4-128-1) \
    $(addprefix gates-tk_tag-,8-256 16-16384 64-1024) $(GATING_DESIGNS:%=scan-%)

CHECKS += check-gating
check-gating: | need-YOSYS
	$(CHECK) sim/gating/prove.sh $(GATING_DESIGNS:%=gates-%)

LONG_CHECKS += check-gating-sizes check-gating-faults
check-gating-sizes: | need-YOSYS
	$(CHECK) sim/gating/prove.sh $(GATING_SIZES)

check-gating-faults: | need-YOSYS
	$(CHECK) sim/gating/faults.sh

formal: check-gating
formal-sizes: check-gating-sizes
