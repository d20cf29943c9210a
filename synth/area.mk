# Area on the yardstick library. `make synth HASH_BITS=16 MEMORY_BITS=2048` sizes another tag.

tag_default = $(shell sed -n 's/.*parameter integer $1 *= *\([0-9]*\).*/\1/p' rtl/tk_tag.v)
HASH_BITS ?= $(call tag_default,HASH_BITS)
MEMORY_BITS ?= $(call tag_default,MEMORY_BITS)
BUDGET ?= 1000

FORMS := buffered
DESIGN_buffered = tk_tag-$(HASH_BITS)-$(MEMORY_BITS)
REPLAY_NEEDS := need-IVERILOG need-VVP need-JQ
AREA := $(BUILD)/area
# $(call areas,DESIGN) names a design's two results. A design is TOP, TOP-HASH or TOP-HASH-MEMORY.
areas = $(AREA)/gates-$1.ge $(AREA)/enables-$1.ge
# In the order that area-table.awk reads them.
TABLE_AREAS = $(foreach design,tk_hash-$(HASH_BITS) tk_berger-$(HASH_BITS) tk_parity tk_compare \
	tk_tag-$(HASH_BITS)-$(MEMORY_BITS) tk_modem,$(call areas,$(design)))
AREA_TABLE = awk -v width=$(HASH_BITS) -v memory=$(MEMORY_BITS) -v budget='$(BUDGET)' \
	-f synth/area/table.awk $(TABLE_AREAS)

$(AREA)/tools: always | need-YOSYS
	$(call remember,$$($(YOSYS) -V))

$(AREA)/cells.lib: always
	@synth/area/library.sh $@

$(AREA)/%.ge: $(RTL) rtl/board/tk_modem.v $(AREA)/tools $(AREA)/cells.lib \
		$(addprefix synth/,area.sh design.sh scan.ys area/recipes.txt area/latch_map.v area/key_register.v)
	@synth/area.sh $(basename $@) >$@

.PHONY: synth
synth: $(TABLE_AREAS) ## everyday: Count gates; fails if the four blocks exceed BUDGET
	@echo "Gate equivalents on synth/yardstick.lib, $$(cut -d' ' -f1,2 $(AREA)/tools):"
	@echo
	@$(AREA_TABLE)

CHECKS += check-area
check-area: $(TABLE_AREAS)
	$(CHECK) synth/area/test.sh $(AREA)/tools $(AREA_TABLE)

SWEEP_MEMORIES := 256 1024 4096 16384
SWEEP_AREAS := $(foreach w,8 16 32 64,$(foreach m,$(SWEEP_MEMORIES),$(call areas,tk_tag-$w-$m)))

# After `synth`, so that the tables do not mix.
.PHONY: area-sweep
area-sweep: $(SWEEP_AREAS) | synth
	@awk -v memories='$(SWEEP_MEMORIES)' -f synth/area/sweep.awk $^
