# The attacks: on the C tag, on flawed copies of the model, and on the Verilated tag.

CHECKS += check-lab check-flaws check-rtl-attacks

$(eval $(call verilated_program,$(BUILD)/rtl-attacks,plain,sim/attack/rtl.c sim/bench/rtl_device.c,\
    fast_tag fast_stream fast_uplink))

check-lab: $(BUILD)/tagkey | need-JQ
	$(CHECK) sim/attack/lab.sh $< '$(SEED)'

check-flaws: $(BUILD)/tagkey $(BUILD)/obj/plain/model.a | need-JQ
	$(CHECK) sim/attack/flaws.sh $^ '$(SEED)'

check-rtl-attacks: $(BUILD)/rtl-attacks
	$(CHECK) $< '$(SEED)'

.PHONY: attack-rtl
attack-rtl: $(BUILD)/rtl-attacks ## Attack the RTL at length: every clean 0 of a default pairing
	$< '$(SEED)' --full

# The tables of docs/attacks.md.
$(BUILD)/tables/attack-%.md: sim/attack/tables.sh $(BUILD)/tagkey | need-JQ
	$(TABLE) '' $^ $*
