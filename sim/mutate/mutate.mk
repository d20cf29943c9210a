# Mutation testing of the tags' benches.

MUTANTS ?= 300
# CPU seconds for each attempt to prove that a mutant changes nothing.
MUTANT_SECONDS ?= 20
MUTATE := $(BUILD)/mutate
MUTATE_GOALS := $(addprefix mutate-,buffered stream uplink)

$(MUTATE)/choice: always
	$(call remember,$(MUTANTS) $(SEED) $$($(YOSYS) -V))

# $(call mutated,FORM,DESIGN,PARAMETER)
define mutated
$(MUTATE)/$1/mutants.v: $(RTL) $(MUTATE)/choice sim/mutate/generate.sh | need-YOSYS
	@sim/mutate/generate.sh $$(@D) tk_$2 '$3' '$$(MUTANTS)' '$$(SEED)' $(RTL)
$(call verilated,mutants_$1,tk_$2,$(MUTATE)/$1/mutants.v,,$3,-Wno-fatal)
$(call verilated_program,$(MUTATE)/$1/hunt,plain,sim/mutate/hunt.c $(SCENARIO_SOURCES),mutants_$1)
mutate-$1: $(MUTATE)/$1/hunt | need-YOSYS need-YOSYS_ABC
	@sim/mutate/run.sh $$(<D) $2 '$$(SEED)' '$$(MUTANT_SECONDS)' $(JOBS)
endef

$(eval $(call mutated,buffered,tag))
$(eval $(call mutated,stream,stream))
$(eval $(call mutated,uplink,stream,UPLINK=1))

.PHONY: mutate $(MUTATE_GOALS)
mutate: $(MUTATE_GOALS) ## Check that the tags' benches catch Yosys's mutants [SEED=n]

CHECKS += check-mutant-verdicts
check-mutant-verdicts:
	$(CHECK) sim/mutate/judge_test.sh
