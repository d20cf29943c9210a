# The figures of docs/performance.md and docs/slots-performance.md, and the table of forms in docs/slots.md.

LAB_TABLES := $(patsubst %,$(BUILD)/tables/%.md,nfc pairings downlink-noise uplink-noise)
$(LAB_TABLES): $(BUILD)/tables/%.md: sim/measure/tables.sh $(BUILD)/tagkey | need-JQ
	$(TABLE) '' $^ $*

# Any other makefile may add a table to the prerequisites. `bench` is its name in release 0.1.0.
.PHONY: measure bench
bench: measure
measure: $(LAB_TABLES) $(BUILD)/tables/cascade.md $(BUILD)/tables/growth.md $(BUILD)/tables/card-times.md ## Measure area, air time, tolerance of noise and the lab's speed
	@$(MAKE) synth area-sweep
	@sed 's/^<!-- table \(.*\) -->/@\1:@/' $^ | tr @ '\n'
	@echo; sim/measure/tables.sh $(BUILD)/tagkey speed
	@$(MAKE) store-speed

$(BUILD)/tables/forms.md: sim/measure/forms.awk $(BUILD)/tables/slots-area.md $(BUILD)/tables/pairings.md
	$(TABLE) YOSYS awk -f $^

$(BUILD)/tables/headline.md: sim/measure/headline.awk $(BUILD)/tables/area.md $(BUILD)/tables/nfc.md
	$(TABLE) YOSYS awk -f $^

$(BUILD)/tables/card-headline.md: sim/measure/card_headline.awk $(BUILD)/tables/card-area.md $(BUILD)/tables/card-times.md
	$(TABLE) YOSYS awk -f $^
