# The figures of docs/security.md.

FIGURES := $(BUILD)/figures

.PHONY: figures
figures: $(FIGURES)/slots.svg $(FIGURES)/injection.svg ## Draw the figures of docs/security.md
	@echo "Drew $^. To publish them, copy them into docs/."

$(FIGURES)/%.dat: scripts/figures/data.sh $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$^ $* >$@

$(FIGURES)/%.svg: scripts/figures/%.gnuplot $(FIGURES)/%.dat | need-GNUPLOT
	@$(GNUPLOT) -c $^ >$@
