# The RTL against its C twins. `make sim` and `make test` run whatever is added to SIM_CHECKS.

SEED ?= 1
SIM := $(BUILD)/sim
SIM_CHECKS += $(addprefix check-sim-,enables gates blocks maths report sanitized)

.PHONY: sim
sim: ## everyday: Compare the RTL with its C twins on every clock [SEED=n]
	@rm -f $(SIM_CHECKS:%=$(BUILD)/checks/%.log)
	-@$(MAKE) -s -k $(SIM_CHECKS)
	@sim/bench/summary.sh $(BUILD)/checks $(SIM_CHECKS)
	@scripts/totals.sh $(BUILD)/checks $(SIM_CHECKS)

# For sim/bench/rtl_device.c, where speed matters: no waveforms.
$(eval $(call verilated,fast_tag,tk_tag,$(RTL)))
$(eval $(call verilated,fast_tag_16,tk_tag,$(RTL),,HASH_BITS=16))
$(eval $(call verilated,fast_stream,tk_stream,$(RTL)))
$(eval $(call verilated,fast_uplink,tk_stream,$(RTL),,UPLINK=1))

# $(call bench_models,DESIGN,NAME,PARAMETERS) adds NAME with clock enables and NAME_gated with gates.
bench_models = $(eval $(call verilated,$2,tk_$1,$(RTL),,$3,--trace)) \
    $(eval $(call verilated,$2_gated,tk_$1,$(RTL),TK_GATE_CLOCKS,$3,--trace)) $2 $2_gated
# From 32_4096.
tag_parameters = $(join HASH_BITS= MEMORY_BITS=,$(subst _, ,$1))

BLOCK_MODELS := $(call bench_models,parity,parity) $(call bench_models,compare,compare) \
    $(foreach n,2 5 8 32 64,$(call bench_models,berger,berger_$n,LENGTH=$n)) \
    $(foreach n,8 16 32 64,$(call bench_models,hash,hash_$n,WIDTH=$n))
# Every memory size, since each has its own taps, and the extremes of width and size together.
TAG_SIZES := 8_256 64_256 16_512 64_1024 16_2048 32_4096 64_8192 8_16384
TAG_MODELS := $(foreach n,$(TAG_SIZES),$(call bench_models,tag,tag_$n,$(call tag_parameters,$n)))

# A program of these sources runs the bench of each model that is linked with it: see main.c.
SCENARIO_SOURCES := $(addprefix sim/bench/,bench.c stream.c berger.c hash.c tag.c script.c \
    lockstep.c rtl_device.c)
BENCH_SOURCES := sim/bench/main.c $(SCENARIO_SOURCES)
bench_program = $(eval $(call verilated_program,$(SIM)/$1,$2,$(BENCH_SOURCES),$3))

$(call bench_program,blocks,sanitized,$(BLOCK_MODELS))
$(call bench_program,enables,plain,$(filter-out %_gated,$(TAG_MODELS)))
$(call bench_program,gates,plain,$(filter %_gated,$(TAG_MODELS)))
$(call bench_program,sanitized,sanitized,tag_8_256 tag_64_8192_gated)
$(eval $(call verilated,faulty_parity,tk_parity,sim/bench/faulty_parity.v,,,--trace))
$(call bench_program,faulty,sanitized,faulty_parity)

check-sim-blocks check-sim-enables check-sim-gates: check-sim-%: $(SIM)/%
	$(CHECK) $< --seed '$(SEED)' $(SIM)

check-sim-sanitized: $(SIM)/sanitized
	$(CHECK) $< --seed '$(SEED)' --runs 1 $(SIM)

check-sim-report: $(SIM)/faulty
	$(CHECK) sim/bench/report_test.sh $<

$(eval $(call program,$(SIM)/maths,sanitized,sim/bench/maths.c))
check-sim-maths: $(SIM)/maths
	$(CHECK) $< '$(SEED)'
