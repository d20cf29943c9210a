# The tags with clock gates on the OSU 0.18 um cells, and the checks of those netlists (docs/asic.md).

ASIC := $(BUILD)/asic

$(call take_tag,synth-asic layout sim-my-netlist,$(FORMS))
$(call takes,synth-asic layout,SDC)
$(call refuses,synth-asic layout sim-netlist,LIBERTY DONT_USE, \
    This flow is written for the OSU 0.18 um cells. 'make synth' counts gates on other libraries)
$(call refuses,synth-asic layout sim-netlist,$(SIZES), \
    This flow builds each form at its default size. 'make synth' counts gates at other sizes)

# $(call netlist,FORM) is that form at its default size, and $(call sdc,FORM) its constraints, for the shell.
netlist = $(ASIC)/$(call form_top,$1)$(if $(filter uplink,$1),$(UPLINK_DEFAULTS)).v
UPLINK_DEFAULTS := -$(call default_of,tk_stream,GROUP)-$(call default_of,tk_stream,KEY_BITS)-1
sdc = "$${SDC:-constraints/tk_$(if $(filter nfc,$1),nfc,tag).sdc}"

$(OSU).%:
	@echo "$@ is missing. Run 'make setup' (it is in Debian's qflow-tech-osu018)." >&2; exit 1

$(ASIC)/cells.lib: $(OSU).lef $(OSU).lib $(addprefix synth/area/,library.sh liberty.sh cells.awk) | need-YOSYS
	@LIBERTY=$(OSU).lib DONT_USE= synth/area/library.sh $@ $<
	@touch $@

$(ASIC)/tk_%.v: $(RTL) $(CARD_RTL) $(ASIC)/cells.lib $(addprefix synth/,design.sh asic/map.sh asic/clock_map.v) \
		| need-YOSYS
	@synth/asic/map.sh $(basename $@)

$(foreach form,$(FORMS),$(eval $(ASIC)/$(form).txt check-x-$(form): $(call netlist,$(form))))

$(FORMS:%=$(ASIC)/%.txt): $(ASIC)/%.txt: always | need-STA
	@cp $(basename $(call netlist,$*)).cells $@
	@synth/asic/timing.sh $(OSU).lib $(call netlist,$*) $(call sdc,$*) $(ASIC)/$*.timing >>$@

.PHONY: synth-asic
synth-asic: $(ASIC)/$(call chosen_form,buffered).txt ## chip: Map a tag to OSU 0.18 um cells; print area and timing
	@cat $<
	@echo "netlist in $(call netlist,$(basename $(<F))), timing report in $(<:.txt=.timing)"

$(BUILD)/tables/cells.md: $(FORMS:%=$(ASIC)/%.txt) synth/asic/table.awk
	$(TABLE) 'YOSYS STA' awk -v rows='^(area|flip)' -f synth/asic/table.awk $(filter %.txt,$^)

$(call takes,check-asic-timing,SDC)
check-asic-timing: $(call netlist,buffered) $(call netlist,nfc) | need-STA
	$(CHECK) synth/asic/timing_test.sh $(OSU).lib $< $(call sdc,buffered) $(word 2,$^) $(call sdc,nfc)

# Verilator cannot read the library's own models, so Yosys writes some from the liberty file.
$(ASIC)/two_state_cells.v: $(ASIC)/cells.lib | need-YOSYS
	@$(YOSYS) -q -p 'read_liberty $<; opt_clean; write_verilog -noattr $@'

$(foreach form,nfc stream buffered,$(eval $(call verilated,$(form)_netlist,$(call form_top,$(form)), \
    $(call netlist,$(form)) $(ASIC)/two_state_cells.v,,,--trace -Wno-fatal)))
$(call bench_program,netlist,plain,nfc_netlist stream_netlist buffered_netlist)

$(call takes,check-netlist,SEED)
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

$(call takes,sim-my-netlist,NETLIST KEY_BITS QUIET GROUP)
$(call refuses,sim-my-netlist,HASH_BITS MEMORY_BITS,tk_tag must have its default size)
$(call refuses,sim-my-netlist,$(filter-out $(call form_sizes,$(call chosen_form,buffered)),$(SIZES)), \
    TAG=$(call chosen_form,buffered) has no such parameter)

# NETLIST is one file, or else a list, which may have wildcards.
.PHONY: sim-my-netlist
sim-my-netlist: $(BUILD)/tagkey | $(REPLAY_NEEDS) ## chip: Pair with your own netlist from all X
	$(if $(NETLIST),,$(error Name the netlist and its cell models, as in NETLIST='cells.v tag.v'))
	@if [ -f "$$NETLIST" ]; then set -- "$$NETLIST"; else set -- $$NETLIST; fi; \
	    SIZE='$(GROUP) $(KEY_BITS) $(QUIET)' sim/netlist/pair.sh $< $(call chosen_form,buffered) short "$$@"

ASIC_CHECKS := check-asic-timing check-netlist $(X_CHECKS)
LONG_CHECKS += $(ASIC_CHECKS)

$(call takes,sim-netlist,$(call options_of,$(ASIC_CHECKS)))
.PHONY: sim-netlist
sim-netlist: $(ASIC_CHECKS) ## chip: Check the OSU netlists against the C twins, and them and the RTL from all X

# `make synth` as a user with a library runs it, in a build folder of its own.
$(BUILD)/osu/synth.txt: $(OSU).lib always
	@mkdir -p $(@D)
	@$(MAKE) -s synth TAG=nfc BUILD=$(@D) LIBERTY=$< DONT_USE='XOR2X1 CLKBUF*' >$@

$(BUILD)/tables/osu.md: $(BUILD)/osu/synth.txt
	$(TABLE) YOSYS sed -nE '/^\|(-| Part| Whole| With its)/p; /^\| With its/q' $<

LONG_CHECKS += check-liberty
check-liberty: $(BUILD)/osu/synth.txt | need-YOSYS
	$(CHECK) synth/area/liberty_test.sh $(<D)
