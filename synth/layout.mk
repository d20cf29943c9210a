# A layout of each form by qflow, and the energy of a pairing on it (docs/asic.md).

LAYOUT := $(BUILD)/layout
LAYOUTS := $(FORMS:%=$(LAYOUT)/%.txt)
LAYOUT_SCRIPTS := $(addprefix synth/layout/,layout.sh qflow.sh buffers.awk spef.awk) synth/asic/timing.sh synth/asic/timing.tcl
ENERGY_SCRIPTS := synth/layout/edges.sh synth/layout/energy.awk

$(foreach form,$(FORMS),$(eval $(LAYOUT)/$(form)/summary: $(call netlist,$(form))))

$(LAYOUT)/constraints: always
	$(call remember,$$(cat -- $(call sdc,nfc) $(call sdc,stream) | cksum))

$(LAYOUT)/%/summary: $(LAYOUT)/constraints $(LAYOUT_SCRIPTS) | need-QFLOW need-YOSYS need-STA
	@synth/layout/layout.sh $(@D) $(OSU).lib $(call netlist,$*) $(call sdc,$*)

$(LAYOUTS): $(LAYOUT)/%.txt: $(LAYOUT)/%/summary $(BUILD)/tagkey $(ASIC)/four_state_cells.v \
		$(wildcard synth/layout/e* synth/layout/profile.awk sim/netlist/* examples/*.v) | $(REPLAY_NEEDS)
	@cp $< $@
	@synth/layout/energy.sh $(BUILD)/tagkey $* $(<D) $(OSU).lib $(ASIC)/four_state_cells.v $(DEFAULT_QUIET) >>$@

$(LAYOUT)/nfc/netlist.v: $(LAYOUT)/nfc/summary ;
$(eval $(call verilated,nfc_layout,tk_nfc,$(LAYOUT)/nfc/netlist.v $(ASIC)/two_state_cells.v,,,--coverage-toggle --trace --trace-depth 1 -Wno-fatal))
$(eval $(call verilated_program,$(LAYOUT)/nfc/edges,plain,sim/netlist/nfc_edges.c sim/bench/nfc_device.c,nfc_layout))
$(LAYOUT)/nfc.txt: $(LAYOUT)/nfc/edges

$(LAYOUT)/%.png: $(LAYOUT)/%/summary $(wildcard synth/layout/picture.*) | need-GNUPLOT
	@synth/layout/picture.sh $(<D)/layout.def $(OSU).lef $@

$(call takes,layout-picture,)
.PHONY: layout layout-picture
layout: $(addprefix $(LAYOUT)/$(call chosen_form,stream),.txt .png) ## chip: Place and route a tag; print die size, timing and energy
	@cat $< $(if $(filter nfc,$(NAMED_FORM)),$(LAYOUT)/nfc/profile.md)
	@echo "Every net is routed, DRC and LVS are clean, and the netlist pairs."
	@echo "layout in $(basename $<)/, picture in $(word 2,$^)"

layout-picture: $(LAYOUT)/nfc.png ## Redraw docs/layout.png
	cp $< docs/layout.png

$(BUILD)/tables/layout.md: $(LAYOUTS) synth/asic/table.awk
	$(TABLE) 'YOSYS QFLOW STA' awk -v rows='^(die|data|energy|leakage)' -f synth/asic/table.awk $(LAYOUTS)

# ---- Power: the tag's in detail, and that of the card and of the source's flip-flops ----

$(BUILD)/tables/profile.md: $(LAYOUT)/nfc.txt
	$(TABLE) 'YOSYS QFLOW STA' cat $(LAYOUT)/nfc/profile.md

$(eval $(call verilated_program,$(LAYOUT)/nfc/draws,plain,sim/netlist/nfc_draws.c sim/bench/nfc_device.c,nfc_layout))
$(BUILD)/tables/leak.md: $(LAYOUT)/nfc/draws $(ENERGY_SCRIPTS) $(wildcard synth/layout/leak.*)
	$(TABLE) 'YOSYS QFLOW STA' synth/layout/leak.sh $(OSU).lib $(<D)

# They have the tag's constraints, but for their inputs.
$(LAYOUT)/card.sdc: INPUTS := s/i_r\* /&i_allow i_erase i_mem_* /
$(LAYOUT)/source.sdc: INPUTS := /^set_false_path/d; s/i_pause/i_sample/
$(LAYOUT)/card.sdc $(LAYOUT)/source.sdc: constraints/tk_nfc.sdc
	@mkdir -p $(@D)
	@sed '$(INPUTS)' $< >$@

# $(call powered,NAME,TOP,C SOURCES)
define powered
$(LAYOUT)/$1/summary: $(ASIC)/$2.v $(LAYOUT)/$1.sdc $(LAYOUT_SCRIPTS) | need-QFLOW need-YOSYS need-STA
	@synth/layout/layout.sh $$(@D) $(OSU).lib $$(wordlist 1,2,$$^)
$(LAYOUT)/$1/netlist.v: $(LAYOUT)/$1/summary ;
$(call verilated,$1_layout,$2,$(LAYOUT)/$1/netlist.v $(ASIC)/two_state_cells.v,,,--coverage-toggle -Wno-fatal)
$(call verilated_program,$(LAYOUT)/$1/edges,plain,sim/netlist/$1_edges.c $3,$1_layout)
endef
$(eval $(call powered,card,tk_card_core,sim/bench/card_device.c))
$(eval $(call powered,source,tk_source))

$(BUILD)/tables/power.md: $(LAYOUT)/card/edges $(LAYOUT)/source/edges $(ENERGY_SCRIPTS) synth/layout/power.sh
	$(TABLE) 'YOSYS QFLOW STA' synth/layout/power.sh $(OSU).lib $(LAYOUT)

POWER_TABLES := $(addprefix $(BUILD)/tables/,profile.md leak.md power.md)
$(call takes,power,)
.PHONY: power
power: $(POWER_TABLES) ## chip: Print the power of the NFC tag by register, of the card and of the source
	@sed 's/^<!--.*//' $^

# ---- Checks ----

CHECKS += check-energy
check-energy: | need-YOSYS
	$(CHECK) synth/layout/energy_test.sh

LONG_CHECKS += check-layout
$(call takes,check-layout,SDC)
check-layout: $(LAYOUTS) $(LAYOUT)/nfc.png $(ASIC)/tk_berger-8.v | need-QFLOW need-YOSYS need-STA
	$(CHECK) synth/layout/test.sh $(OSU).lib $(ASIC)/tk_berger-8.v $(LAYOUT)/stream $(call sdc,stream)

LONG_CHECKS += check-power
check-power: $(LAYOUT)/nfc.txt $(BUILD)/area/gates-tk_nfc_complete.ge | need-YOSYS
	$(CHECK) synth/layout/power_test.sh $< $(LAYOUT)/nfc/profile.md $(word 2,$^)
