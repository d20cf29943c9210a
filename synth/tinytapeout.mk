# A Tiny Tapeout project with the NFC tag and its source (docs/asic.md).

# In micrometres, for sky130.
TILE := 161 * 111.52
TT_AREA := $(AREA)/enables-tt_um_tagkey$(NFC_SIZE)

.PHONY: tinytapeout
$(call take_tag,tinytapeout,nfc,nfc)
$(call takes,tinytapeout,KEY_BITS QUIET AUTHOR TT_TOP TT_SHUTTLE LIBERTY DONT_USE)
tinytapeout: $(BUILD)/tagkey $(TT_AREA).ge | need-JQ ## chip: Write a Tiny Tapeout project
	@synth/tinytapeout/project.sh $(BUILD)/tinytapeout $< $(KEY_BITS) $(QUIET)
	@awk '/Chip area/ { printf "Its cells take %.0f um2, %.0f%% of one sky130 tile.\n", $$NF, 100 * $$NF / ($(TILE)) }' \
	    $(TT_AREA).stat
	@echo "The project is in $(BUILD)/tinytapeout. 'make -C $(BUILD)/tinytapeout/test' runs its bench."

LONG_CHECKS += check-tinytapeout
check-tinytapeout: $(BUILD)/tagkey | $(REPLAY_NEEDS) need-YOSYS need-VERILATOR
	$(CHECK) synth/tinytapeout/test.sh $< $(DEFAULT_KEY_BITS) $(DEFAULT_QUIET)
