# Area in gate equivalents (docs/area.md).

# Liberty files, and cells to leave out of them.
CELL_OPTIONS := LIBERTY DONT_USE
OWN_CELLS := $(if $(LIBERTY)$(DONT_USE),-own)
# For tk_tag's four blocks, for the whole of tk_nfc and of tk_stream, and for tk_card. The defaults are in
# the yardstick's gates.
BUDGET ?= $(if $(OWN_CELLS),none,1000)
TAG_BUDGET ?= $(if $(OWN_CELLS),none,1000)
CARD_BUDGET ?= $(if $(OWN_CELLS),none,3000)
BUDGETS := BUDGET TAG_BUDGET CARD_BUDGET
export $(BUDGETS)

AREA := $(BUILD)/area$(OWN_CELLS)
include synth/area/tables.mk

$(AREA)/tools: always | need-YOSYS
	$(call remember,$$($(YOSYS) -V))

$(AREA)/cells.lib: always | need-YOSYS
	@synth/area/library.sh $@

$(AREA)/%.ge: $(RTL) $(CARD_RTL) rtl/board/tk_modem.v $(AREA)/tools $(AREA)/cells.lib $(wildcard synth/*/*.v) \
		$(addprefix synth/,area.sh design.sh scan.ys area/recipes.txt)
	@synth/area.sh $(basename $@) >$@

# $(call areas,TABLE) names the results that it needs: the designs after each brace or sign.
terms = $(patsubst @%,%,$(filter @%,$(subst { ,@,$(subst + ,@,$(subst - ,@,$(ROWS_$1))))))
areas = $(patsubst %,$(AREA)/%.ge,$(filter gates-% scan-%,$(terms)) \
    $(foreach design,$(filter tk_% key_%,$(terms)),gates-$(design) enables-$(design)))
AREA_TABLE = awk -v folder=$(AREA) -f synth/area/table.awk

AREA_TABLES := area card-area whisper-area slots-area sizes scan
$(foreach name,$(AREA_TABLES),$(eval $(BUILD)/tables/$(name).md: $(call areas,$(name))))
$(AREA_TABLES:%=$(BUILD)/tables/%.md): export ROWS = $(ROWS_$(basename $(@F)))
$(AREA_TABLES:%=$(BUILD)/tables/%.md): $(BUILD)/tables/%.md: always
	$(TABLE) YOSYS $(AREA_TABLE)

# The first rows of table area, for the README.
$(BUILD)/tables/blocks.md: $(BUILD)/tables/area.md
	$(TABLE) YOSYS sed '/With its source/q' $<

$(call take_tag,synth,$(FORMS),nfc)
SHOWN := $(if $(filter $(SLOT_FORMS),$(NAMED_FORM)),,area card-area) $(if $(filter nfc,$(NAMED_FORM)),,slots-area)

$(call takes,synth,$(SIZES))
$(call takes,synth area-sweep measure bench,$(CELL_OPTIONS) $(BUDGETS))
$(call takes,$(AREA)/%,$(CELL_OPTIONS))
$(call refuses,synth,$(if $(filter area,$(SHOWN)),,QUIET CARD_BUDGET),TAG=$(TAG) counts only the slot forms)
$(call refuses,synth,$(if $(filter slots-area,$(SHOWN)),,GROUP HASH_BITS MEMORY_BITS BUDGET), \
    TAG=$(TAG) does not count the slot forms)

.PHONY: synth area-sweep
synth: export ROWS = $(foreach name,$(SHOWN),$(ROWS_$(name))$(END_OF_TABLE))
synth: $(foreach name,$(SHOWN),$(call areas,$(name))) ## everyday: Count the tags' and the card's gates, against their budgets
	@printf 'Gate equivalents on %s, %s, with clock gates / with clock enables.\n' \
	    "$${LIBERTY:-synth/yardstick.lib}" "$$(cut -d' ' -f1,2 $(AREA)/tools)"
	@sed -n 's|^/\* unit \(.*\) \(.*\) \*/|One is the area of \1, \2.|p; s|^/\* note \(.*\) \*/|\1|p; 3q' $(AREA)/cells.lib
	@printf '%s\n\n' "Yosys's warnings are in $(AREA)/*.log."
	@$(AREA_TABLE)

# After `synth`, so that the tables do not mix.
area-sweep: export ROWS = $(ROWS_sweep)
area-sweep: $(call areas,sweep) | synth ## chip: Count tk_tag's gates at sixteen sizes
	@$(AREA_TABLE)

CHECKS += check-area check-table-area
LONG_CHECKS += check-slots-area check-card-area
$(call takes,check-area check-slots-area,TAG_BUDGET)
$(call takes,check-slots-area,BUDGET)
$(call takes,check-card-area,CARD_BUDGET)
check-area check-slots-area check-card-area: export ROWS = $(ROWS_$(@:check-%=%))
check-area check-slots-area check-card-area: check-%: $(BUILD)/tables/%.md
	$(CHECK) synth/area/test.sh $< $(AREA_TABLE)

# What sim/netlist/pair.sh runs.
REPLAY_NEEDS := need-IVERILOG need-VVP need-JQ

RECIPE_CHECKS := $(FORMS:%=check-recipes-%)
LONG_CHECKS += $(RECIPE_CHECKS)
$(foreach form,$(FORMS),$(eval check-recipes-$(form): $(BUILD)/tagkey \
    $(foreach variant,gates enables,$(AREA)/$(variant)-$(DESIGN_$(form)).ge)))
$(RECIPE_CHECKS): check-recipes-%: | $(REPLAY_NEEDS) need-YOSYS
	$(CHECK) sim/netlist/recipes.sh $(BUILD)/tagkey $* $(AREA) $(DESIGN_$*)
