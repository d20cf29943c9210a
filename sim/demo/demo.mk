DEMO_SOURCES := sim/demo/demo.c sim/bench/rtl_device.c
$(eval $(call verilated_program,$(BUILD)/demo/demo,plain,$(DEMO_SOURCES),fast_tag))
$(eval $(call verilated_program,$(BUILD)/demo/sanitized,sanitized,$(DEMO_SOURCES),fast_tag))
$(eval $(call verilated_program,$(BUILD)/demo/misfit,sanitized,$(DEMO_SOURCES),fast_tag_16))

.PHONY: demo
demo: $(BUILD)/demo/demo ## everyday: Pair the C reader with the Verilog tag, then watch Eve get caught
	@$< '$(SEED)'

CHECKS += check-demo
check-demo: $(BUILD)/demo/sanitized $(BUILD)/demo/misfit
	$(CHECK) sim/demo/demo_test.sh $^
