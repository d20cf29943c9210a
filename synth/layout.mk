# A layout of each form by qflow, and the energy of a pairing on it (docs/asic.md).

LAYOUT := $(BUILD)/layout
LAYOUTS := $(FORMS:%=$(LAYOUT)/%.txt)

$(foreach form,$(FORMS),$(eval $(LAYOUT)/$(form)/summary: $(call netlist,$(form))))

$(LAYOUT)/constraints: always
	$(call remember,$$(cat -- $(call sdc,nfc) $(call sdc,stream) | cksum))

$(LAYOUT)/%/summary: $(LAYOUT)/constraints $(addprefix synth/layout/,layout.sh qflow.sh buffers.awk spef.awk) \
		synth/asic/timing.sh synth/asic/timing.tcl | need-QFLOW need-YOSYS need-STA
	@synth/layout/layout.sh $(@D) $(OSU).lib $(call netlist,$*) $(call sdc,$*)

$(LAYOUTS): $(LAYOUT)/%.txt: $(LAYOUT)/%/summary $(BUILD)/tagkey $(ASIC)/four_state_cells.v \
		$(wildcard synth/layout/e* sim/netlist/* examples/*.v) | $(REPLAY_NEEDS)
	@cp $< $@
	@synth/layout/energy.sh $(BUILD)/tagkey $* $(<D) $(OSU).lib $(ASIC)/four_state_cells.v $(DEFAULT_QUIET) >>$@

$(LAYOUT)/nfc/netlist.v: $(LAYOUT)/nfc/summary ;
$(eval $(call verilated,nfc_layout,tk_nfc,$(LAYOUT)/nfc/netlist.v $(ASIC)/two_state_cells.v,,,--coverage-toggle -Wno-fatal))
$(eval $(call verilated_program,$(LAYOUT)/nfc/edges,plain,sim/netlist/nfc_edges.c sim/bench/nfc_device.c,nfc_layout))
$(LAYOUT)/nfc.txt: $(LAYOUT)/nfc/edges

$(LAYOUT)/%.png: $(LAYOUT)/%/summary $(wildcard synth/layout/picture.*) | need-GNUPLOT
	@synth/layout/picture.sh $(<D)/layout.def $(OSU).lef $@

$(call takes,layout-picture,)
.PHONY: layout layout-picture
layout: $(addprefix $(LAYOUT)/$(call chosen_form,stream),.txt .png) ## chip: Place and route a tag; print die size, timing and energy
	@cat $<
	@echo "Every net is routed, DRC and LVS are clean, and the netlist pairs."
	@echo "layout in $(basename $<)/, picture in $(word 2,$^)"

layout-picture: $(LAYOUT)/nfc.png ## Redraw docs/layout.png
	cp $< docs/layout.png

$(BUILD)/tables/layout.md: $(LAYOUTS) synth/asic/table.awk
	$(TABLE) 'YOSYS QFLOW STA' awk -v rows='^(die|data|energy|leakage)' -f synth/asic/table.awk $(LAYOUTS)

CHECKS += check-energy
check-energy: | need-YOSYS
	$(CHECK) synth/layout/energy_test.sh

LONG_CHECKS += check-layout
$(call takes,check-layout,SDC)
check-layout: $(LAYOUTS) $(LAYOUT)/nfc.png $(ASIC)/tk_berger-8.v | need-QFLOW need-YOSYS need-STA
	$(CHECK) synth/layout/test.sh $(OSU).lib $(ASIC)/tk_berger-8.v $(LAYOUT)/stream $(call sdc,stream)
