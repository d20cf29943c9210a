# The two promises to users of the last release (docs/building.md).

RELEASE := 6e8800fb283566297a7e887f7cfb3b9d852ebb5f

LONG_CHECKS += check-compatibility
.PHONY: compatibility
compatibility: check-compatibility ## Check that what was made with the last release still works

check-compatibility: $(addprefix $(BUILD)/,tagkey libtagkey.a $(SONAME) board-sim/virtual \
		board-sim/virtual-stream board-sim/virtual-uplink) \
		| need-GIT need-JQ need-IVERILOG need-VVP need-YOSYS
	$(CHECK) scripts/release/test.sh $(RELEASE) $^
