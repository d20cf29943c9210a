# A layout of each form by qflow, and the energy of a pairing on it (docs/asic.md).

LAYOUT := $(BUILD)/layout
LAYOUTS := $(FORMS:%=$(LAYOUT)/%.txt)

$(foreach form,$(FORMS),$(eval $(LAYOUT)/$(form)/summary: $(call netlist,$(form))))

$(LAYOUT)/constraints: always
	$(call remember,$$(cksum <$(SDC)))

$(LAYOUT)/%/summary: $(LAYOUT)/constraints $(addprefix synth/layout/,layout.sh qflow.sh buffers.awk spef.awk) \
		synth/asic/timing.sh synth/asic/timing.tcl | need-QFLOW need-YOSYS need-STA
	@synth/layout/layout.sh $(@D) $(ASIC)/cells.lib $(call netlist,$*) $(SDC)

$(LAYOUTS): $(LAYOUT)/%.txt: $(LAYOUT)/%/summary $(BUILD)/tagkey $(ASIC)/four_state_cells.v \
		$(wildcard synth/layout/energy.* sim/netlist/* examples/*.v) | $(REPLAY_NEEDS)
	@cp $< $@
	@synth/layout/energy.sh $(BUILD)/tagkey $* $(<D) $(ASIC)/cells.lib $(ASIC)/four_state_cells.v >>$@

$(LAYOUT)/%.png: $(LAYOUT)/%/summary $(wildcard synth/layout/picture.*) | need-GNUPLOT
	@synth/layout/picture.sh $(<D)/layout.def $(OSU).lef $@

.PHONY: layout layout-picture
layout: $(addprefix $(LAYOUT)/$(call chosen_form,stream),.txt .png) ## chip: Place and route a tag; print die size, timing and energy [TAG=FORM]
	@cat $<
	@echo "Every net is routed, DRC and LVS are clean, and the netlist pairs."
	@echo "layout in $(basename $<)/, picture in $(word 2,$^)"

layout-picture: $(LAYOUT)/stream.png ## Redraw docs/layout.png
	cp $< docs/layout.png

$(BUILD)/tables/layout.md: $(LAYOUTS) synth/asic/table.awk
	$(TABLE) 'YOSYS QFLOW STA' awk -f synth/asic/table.awk $(LAYOUTS)

CHECKS += check-energy
check-energy:
	$(CHECK) synth/layout/energy_test.sh

LONG_CHECKS += check-layout
check-layout: $(LAYOUTS) $(LAYOUT)/stream.png $(ASIC)/tk_berger-8.v | need-QFLOW need-YOSYS need-STA
	$(CHECK) synth/layout/test.sh $(ASIC)/cells.lib $(ASIC)/tk_berger-8.v $(LAYOUT)/stream $(SDC)
