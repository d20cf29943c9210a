# Mutation testing of the tag's bench.

MUTANTS ?= 600
MUTATE := $(BUILD)/mutate

$(MUTATE)/choice: always
	$(call remember,$(MUTANTS) $(SEED) $$($(YOSYS) -V))

$(MUTATE)/mutants.v: $(RTL) $(MUTATE)/choice sim/mutate/generate.sh | need-YOSYS
	@sim/mutate/generate.sh $(MUTATE) '$(MUTANTS)' '$(SEED)' $(RTL)

$(eval $(call verilated,mutants,tk_tag,$(MUTATE)/mutants.v,,,-Wno-fatal))
$(eval $(call verilated_program,$(MUTATE)/hunt,plain,sim/mutate/hunt.c $(SCENARIO_SOURCES),mutants))

.PHONY: mutate
mutate: $(MUTATE)/hunt | need-YOSYS need-YOSYS_ABC ## Check that the tag's bench catches Yosys's mutants [SEED=n]
	@sim/mutate/run.sh $(MUTATE) '$(SEED)' $(JOBS)
