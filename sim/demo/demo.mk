DEMO_MODELS := quick_nfc fast_uplink fast_stream fast_tag
$(eval $(call verilated_program,$(BUILD)/demo/demo,plain, \
    sim/demo/demo.c sim/bench/nfc_device.c sim/bench/rtl_device.c,$(DEMO_MODELS)))
$(eval $(call verilated,whole_card,tk_card,$(MODELLED_RTL) $(CARD_RTL),TK_GATE_CLOCKS,QUIET=1,-Wall))
$(eval $(call verilated_program,$(BUILD)/demo/card,plain,sim/demo/card.c sim/bench/card_device.c,whole_card))

$(call takes,demo,SEED)
.PHONY: demo
demo: $(BUILD)/demo/demo $(BUILD)/demo/card ## everyday: Pair the Verilog tag, see Eve caught, and follow a card's life
	@$< '$(SEED)' $(DEMO_MODELS)
	@$(BUILD)/demo/card '$(SEED)'

CHECKS += check-demo check-demo-card
check-demo: $(BUILD)/demo/demo
	$(CHECK) sim/demo/demo_test.sh $< $(DEMO_MODELS)

check-demo-card: $(BUILD)/demo/card
	$(CHECK) sim/demo/card_test.sh $<
