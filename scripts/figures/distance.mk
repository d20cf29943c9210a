# The table and the plot of docs/distance.md.

DISTANCE := $(BUILD)/figures/distance
# From ngspice: see sim/front_end/front_end.mk.
WHISPER_GAINS := $(BUILD)/front-end/gains.txt

figures: $(DISTANCE).svg
$(DISTANCE).svg: $(WHISPER_GAINS)

$(DISTANCE).dat: $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@for rate in 0.005 0.01 0.02 0.05 0.1 0.2; do $< plan --tag nfc --json --eve-noise $$rate; done | \
	    $(JQ) -er '"\(.eve_noise) \(.draws) \(.air_seconds)"' >$@

$(BUILD)/tables/distance.md: scripts/figures/distance.gnuplot $(DISTANCE).dat $(WHISPER_GAINS) | need-GNUPLOT
	$(TABLE) '' $(GNUPLOT) -c $^ table
