# The two promises to users of earlier releases (docs/building.md).

RELEASES := 0.1.0 0.2.0
COMMIT_0.1.0 := 6e8800fb283566297a7e887f7cfb3b9d852ebb5f
COMMIT_0.2.0 := 3bff425d65e48f1f271e16809ac635c9aee53a17
RELEASE_CHECKS := $(RELEASES:%=check-release-%)

LONG_CHECKS += $(RELEASE_CHECKS)
$(call takes,compatibility,)
.PHONY: compatibility check-compatibility
compatibility check-compatibility: $(RELEASE_CHECKS)
compatibility: ## Check that what was made with an earlier release still works

$(RELEASE_CHECKS): check-release-%: $(addprefix $(BUILD)/,tagkey libtagkey.a $(SONAME) board-sim/virtual \
		board-sim/virtual-stream board-sim/virtual-uplink board-sim/virtual-nfc) \
		| need-GIT need-JQ need-IVERILOG need-VVP need-YOSYS
	$(CHECK) scripts/release/test.sh $* $(COMMIT_$*) $^
