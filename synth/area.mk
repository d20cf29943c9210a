# Area in gate equivalents (docs/area.md). Any of these can be given to `make synth`.

# $(call default_of,MODULE,PARAMETER)
default_of = $(shell sed -n 's/.*parameter .*\b$2 *= *\([0-9]*\).*/\1/p' rtl/$1.v)
HASH_BITS ?= $(call default_of,tk_tag,HASH_BITS)
MEMORY_BITS ?= $(call default_of,tk_tag,MEMORY_BITS)
KEY_BITS ?= $(call default_of,tk_stream,KEY_BITS)
# Not ?=, as some shells export a GROUP of their own.
GROUP := $(call default_of,tk_stream,GROUP)
# A liberty file, and cells to leave out of it. Users' text reaches the scripts by the environment.
export LIBERTY DONT_USE
OWN_CELLS := $(if $(value LIBERTY)$(value DONT_USE),-own)
# For tk_tag's four blocks, and for the whole of tk_stream. The defaults are in the yardstick's gates.
BUDGET ?= $(if $(OWN_CELLS),none,1000)
TAG_BUDGET ?= $(if $(OWN_CELLS),none,1000)
export BUDGET TAG_BUDGET

# The design of each form, named as in design.sh.
DESIGN_stream := tk_stream-$(GROUP)-$(KEY_BITS)-0
DESIGN_uplink := tk_stream-$(GROUP)-$(KEY_BITS)-1
DESIGN_buffered := tk_tag-$(HASH_BITS)-$(MEMORY_BITS)
DEFAULT_UPLINK := tk_stream-$(call default_of,tk_stream,GROUP)-$(call default_of,tk_stream,KEY_BITS)-1

AREA := $(BUILD)/area$(OWN_CELLS)
# $(call areas,DESIGN...) names the two results of each design.
areas = $(foreach design,$1,$(AREA)/gates-$(design).ge $(AREA)/enables-$(design).ge)
# In the order that table.awk reads them.
TABLE_AREAS := $(call areas,tk_parity tk_compare tk_modem key_register-$(KEY_BITS) \
    $(if $(filter 128,$(KEY_BITS)),tk_accumulator-151 tk_tally-8,tk_accumulator tk_tally) \
    $(DESIGN_stream) $(DESIGN_uplink) tk_hash-$(HASH_BITS) tk_berger-$(HASH_BITS) $(DESIGN_buffered))
AREA_TABLE = awk -v width=$(HASH_BITS) -v memory=$(MEMORY_BITS) -f synth/area/table.awk $(TABLE_AREAS)

$(AREA)/tools: always | need-YOSYS
	$(call remember,$$($(YOSYS) -V))

$(AREA)/cells.lib: always
	@synth/area/library.sh $@

$(AREA)/%.ge: $(RTL) rtl/board/tk_modem.v $(AREA)/tools $(AREA)/cells.lib \
		$(addprefix synth/,area.sh design.sh scan.ys area/recipes.txt area/latch_map.v area/key_register.v)
	@synth/area.sh $(basename $@) >$@

.PHONY: synth
synth: $(TABLE_AREAS) ## everyday: Count the tags' gates; fails over TAG_BUDGET or BUDGET [LIBERTY=FILE]
	@printf 'Gate equivalents on %s, %s, with clock gates / with clock enables.\n' \
	    "$${LIBERTY:-synth/yardstick.lib}" "$$(cut -d' ' -f1,2 $(AREA)/tools)"
	@sed -n 's|^/\* unit \(.*\) \(.*\) \*/|One is the area of \1, \2.|p; s|^/\* note \(.*\) \*/|\1|p; 3q' $(AREA)/cells.lib
	@echo
	@$(AREA_TABLE)

$(BUILD)/tables/area.md: $(TABLE_AREAS) synth/area/table.awk always
	$(TABLE) YOSYS $(AREA_TABLE)

# Its first rows, for the README.
$(BUILD)/tables/blocks.md: $(BUILD)/tables/area.md
	$(TABLE) YOSYS sed '/Sum of the four/q' $<

CHECKS += check-area check-table-area
check-area: $(BUILD)/tables/area.md
	$(CHECK) synth/area/test.sh $< $(AREA_TABLE)

SWEEP_MEMORIES := 256 1024 4096 16384
SWEEP_AREAS := $(foreach w,8 16 32 64,$(call areas,$(SWEEP_MEMORIES:%=tk_tag-$w-%)))

# After `synth`, so that the tables do not mix.
.PHONY: area-sweep
area-sweep: $(SWEEP_AREAS) | synth ## chip: Count tk_tag's gates at sixteen sizes
	@awk -v memories='$(SWEEP_MEMORIES)' -f synth/area/sweep.awk $^

$(BUILD)/tables/sizes.md: synth/area/sizes.awk $(call areas,$(addprefix tk_stream-,1-64-0 8-64-0 4-128-0 4-128-1) \
		$(addprefix tk_tag-,16-1024 32-16384 64-4096))
	$(TABLE) YOSYS awk -f $^

SCAN_AREAS := $(foreach variant,gates scan,$(foreach form,$(FORMS),$(AREA)/$(variant)-$(DESIGN_$(form)).ge))
$(BUILD)/tables/scan.md: $(SCAN_AREAS)
	$(TABLE) YOSYS printf '| GE | Stream | Uplink | Buffered |\n|---|--:|--:|--:|\n$(SCAN_ROWS)' $$(cat $^)
SCAN_ROWS := | Clock gates | %.0f | %.0f | %.0f |\n| With their test pins | %.0f | %.0f | %.0f |\n

# What sim/netlist/pair.sh runs.
REPLAY_NEEDS := need-IVERILOG need-VVP need-JQ

RECIPE_CHECKS := $(FORMS:%=check-recipes-%)
LONG_CHECKS += $(RECIPE_CHECKS)
$(RECIPE_CHECKS): check-recipes-%: $(BUILD)/tagkey $(TABLE_AREAS) | $(REPLAY_NEEDS) need-YOSYS
	$(CHECK) sim/netlist/recipes.sh $(BUILD)/tagkey $* $(AREA) $(DESIGN_$*)
