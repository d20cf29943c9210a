# The attacks: on the C tag, on flawed copies of the model, and on the Verilated tag.

LONG_CHECKS += check-lab check-flaws check-rtl-attacks check-nfc-attacks check-card-attacks check-card-upsets
LONG_CHECKS += check-timings check-limits
$(call takes,check-lab check-flaws check-%-attacks check-card-upsets attack-rtl attack-card,SEED)
$(call takes,check-timings check-limits,SEED)

$(eval $(call verilated_program,$(BUILD)/rtl-attacks,plain,sim/attack/rtl.c sim/bench/rtl_device.c,\
    fast_tag fast_stream fast_uplink))
$(eval $(call verilated_program,$(BUILD)/nfc-attacks,plain,sim/attack/nfc.c sim/bench/nfc_device.c,\
    quick_nfc whisper_nfc))
$(eval $(call verilated_program,$(BUILD)/card-attacks,plain,\
    sim/attack/card_attacks.c sim/bench/card_device.c sim/bench/nfc_device.c,quick_card whisper_card))
$(eval $(call verilated_program,$(BUILD)/card-upsets,plain,sim/attack/card_upsets.c sim/bench/card_device.c,quick_card))

$(foreach name,timings limits,$(eval $(call program,$(BUILD)/$(name),plain,sim/unit/main.c sim/attack/$(name).c)))

check-lab: $(BUILD)/tagkey | need-JQ
	$(CHECK) sim/attack/lab.sh $< '$(SEED)'

check-flaws: $(BUILD)/tagkey $(BUILD)/obj/plain/model.a | need-JQ
	$(CHECK) env C_LIBS='$(C_LIBS)' sim/attack/flaws.sh $^ '$(SEED)'

check-rtl-attacks check-nfc-attacks check-card-attacks check-card-upsets check-timings check-limits: check-%: $(BUILD)/%
	$(CHECK) $< '$(SEED)'

.PHONY: attack-rtl
attack-rtl: $(BUILD)/nfc-attacks $(BUILD)/rtl-attacks ## Attack the RTL at length: every pause, or clean 0, of a pairing
	$< '$(SEED)' --full
	$(BUILD)/rtl-attacks '$(SEED)' --full

.PHONY: attack-card
attack-card: $(BUILD)/card-upsets $(BUILD)/card-attacks ## Cut the card's power at every clock of KEEP and RELEASE; run all attacks on its RTL
	$< '$(SEED)' --full
	$(BUILD)/card-attacks '$(SEED)' --full

# The tables of docs/attacks.md and docs/slots-attacks.md.
$(BUILD)/tables/attack-%.md: sim/attack/tables.sh $(BUILD)/tagkey | need-JQ
	$(TABLE) '' $^ $*
