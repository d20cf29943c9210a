# The figures of docs/performance.md.

$(eval $(call program,$(BUILD)/measure,plain,$(wildcard sim/measure/*.c)))

.PHONY: measure bench
measure: $(BUILD)/measure ## Measure area, slots, clocks, Cascade and the lab's speed
	@$(MAKE) synth area-sweep
	@echo
	@$<

# Its name in release 0.1.0.
bench: measure
