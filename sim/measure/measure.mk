# The figures of docs/performance.md.

$(eval $(call program,$(BUILD)/measure,plain,$(wildcard sim/measure/*.c)))

.PHONY: bench
bench: $(BUILD)/measure ## Measure area, slots, clocks, Cascade and the lab's speed
	@$(MAKE) synth area-sweep
	@echo
	@$<
