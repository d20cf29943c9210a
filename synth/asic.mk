# The clock-gated tag on the OSU 0.18 um cells, and the checks of that netlist (docs/asic.md).

OSU ?= /usr/share/qflow/tech/osu018/osu018_stdcells
SDC ?= constraints/tk_tag.sdc
ASIC := $(BUILD)/asic

$(OSU).%:
	@echo "$@ is missing. Run 'make setup' (it is in Debian's qflow-tech-osu018)." >&2; exit 1

$(ASIC)/cells.lib: $(OSU).lef $(OSU).lib synth/asic/liberty.awk
	@mkdir -p $(@D)
	@awk -f synth/asic/liberty.awk $(OSU).lef $(OSU).lib >$@

$(ASIC)/tk_tag.v: $(RTL) $(ASIC)/cells.lib $(addprefix synth/asic/,map.sh clock_map.v) | need-YOSYS
	@synth/asic/map.sh $(ASIC) $(RTL)

ASIC_TIMING = $(ASIC)/cells.lib $(ASIC)/tk_tag.v $(SDC)

.PHONY: synth-asic
synth-asic: $(ASIC)/tk_tag.v | need-STA ## chip: Map the tag to OSU 0.18 um cells; print area and timing
	@awk -f synth/asic/area.awk $(ASIC)/cells.lib $(ASIC)/cells.txt
	@synth/asic/timing.sh $(ASIC_TIMING) $(ASIC)/timing.txt
	@echo "netlist in $<, timing report in $(ASIC)/timing.txt"

check-asic-timing: $(ASIC)/tk_tag.v | need-STA
	$(CHECK) synth/asic/timing_test.sh $(ASIC_TIMING)

# Verilator cannot read the library's own models, so Yosys writes some from the liberty file.
$(ASIC)/two_state_cells.v: $(ASIC)/cells.lib | need-YOSYS
	@$(YOSYS) -q -p 'read_liberty -ignore_miss_func $<; opt_clean; write_verilog -noattr $@'

TWO_STATE_NETLIST := $(ASIC)/tk_tag.v $(ASIC)/two_state_cells.v
$(eval $(call verilated,netlist,tk_tag,$(TWO_STATE_NETLIST),,,--trace -Wno-fatal))
$(call bench_program,netlist,plain,netlist)

# Icarus takes the library's own. A delay on what stores a bit makes the clock ideal, as in the SDC.
$(ASIC)/four_state_cells.v: $(OSU).v
	@mkdir -p $(@D)
	@sed 's/buf (Q, /buf #1 (Q, /' $< >$@

X_CHECKS := $(addprefix check-x-,enables gates netlist)
$(ASIC)/x-enables.vvp $(ASIC)/x-gates.vvp: $(RTL)
$(ASIC)/x-netlist.vvp: $(ASIC)/four_state_cells.v $(ASIC)/tk_tag.v
$(ASIC)/x-%.vvp: sim/netlist/x_watch.v $(TAG_EXAMPLE) | need-IVERILOG
	@mkdir -p $(@D)
	@$(IVERILOG) -Ttyp $(if $(filter gates,$*),-DTK_GATE_CLOCKS) -s tag_bench -s x_watch -o $@ \
	    $(filter-out $(TAG_EXAMPLE) $<,$^) $< $(TAG_EXAMPLE)

$(X_CHECKS): check-x-%: $(ASIC)/x-%.vvp $(PAIRING) | need-VVP
	$(CHECK) $(VVP) -n $< $(REPLAY)

check-netlist: $(SIM)/netlist
	$(CHECK) $< --seed '$(SEED)' --runs 2 $(SIM)

ASIC_CHECKS := check-asic-timing check-netlist $(X_CHECKS)
CHECKS += $(ASIC_CHECKS)

.PHONY: sim-netlist
sim-netlist: $(ASIC_CHECKS) ## chip: Check that netlist against the C twin, and it and the RTL from all X
