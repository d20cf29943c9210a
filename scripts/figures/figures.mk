# The manual's plots. To add one, give its rule and add the file to the prerequisites of `figures`.

FIGURES := $(BUILD)/figures

$(call takes,figures,)
.PHONY: figures
figures: $(FIGURES)/slots.svg $(FIGURES)/injection.svg ## Draw the manual's plots
	@echo "Drew $^. To publish them, copy them into docs/."

$(FIGURES)/%.dat: scripts/figures/data.sh $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$^ $* >$@

$(FIGURES)/%.svg: scripts/figures/%.gnuplot $(FIGURES)/%.dat | need-GNUPLOT
	@$(GNUPLOT) -c $^ >$@
