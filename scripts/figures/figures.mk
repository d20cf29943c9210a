# The manual's two plots.

FIGURES := $(BUILD)/figures

.PHONY: figures
figures: $(FIGURES)/slots.svg $(FIGURES)/injection.svg ## Draw the manual's plots of slots and of injection
	@echo "Drew $^. To publish them, copy them into docs/."

$(FIGURES)/%.dat: scripts/figures/data.sh $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$^ $* >$@

$(FIGURES)/%.svg: scripts/figures/%.gnuplot $(FIGURES)/%.dat | need-GNUPLOT
	@$(GNUPLOT) -c $^ >$@
