# The figures of docs/performance.md, and the README's table of forms.

$(eval $(call program,$(BUILD)/measure,plain,$(wildcard sim/measure/*.c)))

.PHONY: measure bench
measure: $(BUILD)/measure ## Measure area, slots, chips, tolerance of noise and the lab's speed
	@$(MAKE) synth area-sweep
	@$<

# Its name in release 0.1.0.
bench: measure

MEASURED_TABLES := pairings downlink-noise uplink-noise cascade growth
$(MEASURED_TABLES:%=$(BUILD)/tables/%.md): $(BUILD)/tables/%.md: $(BUILD)/measure
	$(TABLE) '' $< $*

$(BUILD)/tables/forms.md: sim/measure/forms.awk $(BUILD)/tables/area.md $(BUILD)/tables/pairings.md
	$(TABLE) YOSYS awk -f $^
