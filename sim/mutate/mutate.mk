# Mutation testing of the benches of the tags and the card.

MUTANTS ?= 300
# CPU seconds for each attempt to prove that a mutant changes nothing.
MUTANT_SECONDS ?= 20
MUTATE := $(BUILD)/mutate

$(MUTATE)/choice: always
	$(call remember,$(MUTANTS) $(SEED) $$($(YOSYS) -V))

# Short silences, as the bench must sit through them for each mutant.
MUTATED_nfc := QUIET=2

# $(call mutated,FORM,TOP,PARAMETER)
define mutated
$(MUTATE)/$1/mutants.v: $(RTL) $(CARD_RTL) $(MUTATE)/choice sim/mutate/generate.sh | need-YOSYS
	@sim/mutate/generate.sh $$(@D) $2 '$3' '$$(MUTANTS)' '$$(SEED)' $(RTL) $(CARD_RTL)
$(call verilated,mutants_$1,$2,$(MUTATE)/$1/mutants.v,,$3,-Wno-fatal)
$(call verilated_program,$(MUTATE)/$1/hunt,plain,sim/mutate/hunt.c $(SCENARIO_SOURCES),mutants_$1)
mutate-$1: $(MUTATE)/$1/hunt | need-YOSYS need-YOSYS_ABC
	@sim/mutate/run.sh $$(<D) $2 '$$(SEED)' '$$(MUTANT_SECONDS)' $(JOBS)
endef
$(foreach form,$(FORMS),$(eval $(call mutated,$(form),$(call form_top,$(form)),$(call form_fixed,$(form))$(MUTATED_$(form)))))
$(eval $(call mutated,card,tk_card_core,QUIET=1))

$(call take_tag,mutate,$(FORMS),nfc)
$(call takes,mutate mutate-%,SEED MUTANTS MUTANT_SECONDS)
.PHONY: mutate $(FORMS:%=mutate-%) mutate-card
mutate: $(addprefix mutate-,$(call chosen_form,$(FORMS) card)) ## Check that the benches catch Yosys's mutants

CHECKS += check-mutant-verdicts
check-mutant-verdicts:
	$(CHECK) sim/mutate/judge_test.sh
