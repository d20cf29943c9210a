DEMO_SOURCES := sim/demo/demo.c sim/bench/rtl_device.c
DEMO_MODELS := fast_stream fast_uplink fast_tag
$(eval $(call verilated_program,$(BUILD)/demo/demo,plain,$(DEMO_SOURCES),$(DEMO_MODELS)))
$(eval $(call verilated_program,$(BUILD)/demo/sanitized,sanitized,$(DEMO_SOURCES),$(DEMO_MODELS)))

.PHONY: demo
demo: $(BUILD)/demo/demo ## everyday: Pair the C reader with the Verilog tags, and watch Eve get caught
	@$< '$(SEED)' $(DEMO_MODELS)

CHECKS += check-demo
check-demo: $(BUILD)/demo/sanitized
	$(CHECK) sim/demo/demo_test.sh $< $(DEMO_MODELS)
