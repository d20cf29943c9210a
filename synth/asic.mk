# The tags with clock gates on the OSU 0.18 um cells, and the checks of those netlists (docs/asic.md).

SDC ?= constraints/tk_tag.sdc
ASIC := $(BUILD)/asic

$(call take_tag,synth-asic layout sim-my-netlist)

# $(call netlist,FORM) is that form at its default size.
netlist = $(ASIC)/$(if $(filter uplink,$1),$(DEFAULT_UPLINK),$(firstword $(subst -, ,$(DESIGN_$1)))).v

$(OSU).%:
	@echo "$@ is missing. Run 'make setup' (it is in Debian's qflow-tech-osu018)." >&2; exit 1

$(ASIC)/cells.lib: $(OSU).lef $(OSU).lib synth/asic/lef_sizes.awk
	@mkdir -p $(@D)
	@awk -f synth/asic/lef_sizes.awk $(OSU).lef $(OSU).lib >$@

$(ASIC)/tk_%.v: $(RTL) $(ASIC)/cells.lib $(addprefix synth/,design.sh asic/map.sh asic/clock_map.v) \
		| need-YOSYS
	@synth/asic/map.sh $(basename $@)

$(foreach form,$(FORMS),$(eval $(ASIC)/$(form).txt check-x-$(form): $(call netlist,$(form))))

$(FORMS:%=$(ASIC)/%.txt): $(ASIC)/%.txt: always | need-STA
	@awk -f synth/asic/area.awk $(ASIC)/cells.lib $(basename $(call netlist,$*)).cells >$@
	@synth/asic/timing.sh $(ASIC)/cells.lib $(call netlist,$*) $(SDC) $(ASIC)/$*.timing >>$@

.PHONY: synth-asic
synth-asic: $(ASIC)/$(call chosen_form,buffered).txt ## chip: Map a tag to OSU 0.18 um cells; print area and timing [TAG=FORM]
	@cat $<
	@echo "netlist in $(call netlist,$(basename $(<F))), timing report in $(<:.txt=.timing)"

$(BUILD)/tables/cells.md: $(FORMS:%=$(ASIC)/%.txt) synth/asic/table.awk
	$(TABLE) 'YOSYS STA' awk -f synth/asic/table.awk $(filter %.txt,$^)

check-asic-timing: $(call netlist,buffered) | need-STA
	$(CHECK) synth/asic/timing_test.sh $(ASIC)/cells.lib $< $(SDC)

# Verilator cannot read the library's own models, so Yosys writes some from the liberty file.
$(ASIC)/two_state_cells.v: $(ASIC)/cells.lib | need-YOSYS
	@$(YOSYS) -q -p 'read_liberty -ignore_miss_func $<; opt_clean; write_verilog -noattr $@'

$(eval $(call verilated,netlist,tk_tag,$(call netlist,buffered) $(ASIC)/two_state_cells.v,,,--trace -Wno-fatal))
$(eval $(call verilated,stream_netlist,tk_stream,$(call netlist,stream) $(ASIC)/two_state_cells.v,,,--trace -Wno-fatal))
$(call bench_program,netlist,plain,netlist stream_netlist)

check-netlist: $(SIM)/netlist
	$(CHECK) $< --seed '$(SEED)' --runs 2 $(SIM)

# Icarus takes the library's own. A delay on what stores a bit makes the clock ideal, as in the SDC.
$(ASIC)/four_state_cells.v: $(OSU).v
	@mkdir -p $(@D)
	@sed 's/buf (Q, /buf #1 (Q, /' $< >$@

X_CHECKS := $(FORMS:%=check-x-%)
$(X_CHECKS): check-x-%: $(BUILD)/tagkey $(ASIC)/four_state_cells.v | $(REPLAY_NEEDS)
	$(CHECK) sim/netlist/unknowns.sh $(BUILD)/tagkey $* $(ASIC)/four_state_cells.v $(call netlist,$*)

# Their names in release 0.1.0.
check-x-enables check-x-gates check-x-netlist: check-x-buffered

.PHONY: sim-my-netlist
sim-my-netlist: $(BUILD)/tagkey | $(REPLAY_NEEDS) ## chip: Pair with your own netlist from all X [TAG=FORM NETLIST=FILES]
	@SIZE='$(GROUP) $(KEY_BITS)' sim/netlist/pair.sh $< $(call chosen_form,buffered) quiet \
	    $(or $(NETLIST),$(error Name the netlist and its cell models, as in NETLIST='cells.v tag.v'))

ASIC_CHECKS := check-asic-timing check-netlist $(X_CHECKS)
CHECKS += $(ASIC_CHECKS) check-table-cells

.PHONY: sim-netlist
sim-netlist: $(ASIC_CHECKS) ## chip: Check the OSU netlists against the C twins, and them and the RTL from all X

# `make synth` as a user with a library runs it, in a build folder of its own.
$(BUILD)/osu/synth.txt: $(OSU).lib always
	@mkdir -p $(@D)
	@$(MAKE) -s synth BUILD=$(@D) LIBERTY=$< DONT_USE='XOR2X1 CLKBUF*' >$@

$(BUILD)/tables/osu.md: $(BUILD)/osu/synth.txt
	$(TABLE) YOSYS grep -E '^\|(-| Part| Whole)' $<

LONG_CHECKS += check-liberty
check-liberty: $(BUILD)/osu/synth.txt | need-YOSYS
	$(CHECK) synth/area/liberty_test.sh $(<D)
