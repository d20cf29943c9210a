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
$(eval $(call verilated,fast_stream,tk_stream,$(RTL)))
$(eval $(call verilated,fast_uplink,tk_stream,$(RTL),,UPLINK=1))

# $(call bench_model,DESIGN,NAME,PARAMETERS) adds NAME, with clock enables. bench_models adds
# NAME_gated too.
bench_model = $(eval $(call verilated,$2,tk_$1,$(RTL),$4,$3,--trace)) $2
bench_models = $(call bench_model,$1,$2,$3) $(call bench_model,$1,$2_gated,$3,TK_GATE_CLOCKS)
# From 32_4096, and from 4_64.
tag_parameters = $(join HASH_BITS= MEMORY_BITS=,$(subst _, ,$1))
stream_parameters = $(join GROUP= KEY_BITS=,$(subst _, ,$1))

# The first two have no clock gate.
BLOCK_MODELS := $(call bench_model,parity,parity) $(call bench_model,compare,compare) \
    $(foreach n,2 5 8 32 64,$(call bench_models,berger,berger_$n,LENGTH=$n)) \
    $(foreach n,8 16 32 64,$(call bench_models,hash,hash_$n,WIDTH=$n)) \
    $(foreach n,87 151,$(call bench_models,accumulator,accumulator_$n,WIDTH=$n)) \
    $(foreach n,7 8,$(call bench_models,tally,tally_$n,WIDTH=$n))
# Every memory size, since each has its own taps, and the extremes of width and size together.
TAG_SIZES := 8_256 64_256 16_512 64_1024 16_2048 32_4096 64_8192 8_16384
# Every group with enables. No clock gate depends on it, so four do for those.
TAG_MODELS := $(foreach n,$(TAG_SIZES),$(call bench_models,tag,tag_$n,$(call tag_parameters,$n))) \
    $(foreach n,1_128 3_64 4_64 8_128,$(call bench_models,stream,stream_$n,$(call stream_parameters,$n))) \
    $(foreach n,2_64 5_128 6_64 7_64,$(call bench_model,stream,stream_$n,$(call stream_parameters,$n))) \
    $(foreach n,64 128,$(call bench_models,stream,uplink_$n,UPLINK=1 KEY_BITS=$n))

# A program of these sources runs the bench of each model that is linked with it: see main.c.
SCENARIO_SOURCES := $(addprefix sim/bench/,bench.c bit_block.c parity.c compare.c berger.c hash.c \
    accumulator.c tally.c rtl_device.c lockstep.c any_tag.c tag.c tag_script.c stream.c)
BENCH_SOURCES := sim/bench/main.c $(SCENARIO_SOURCES)
bench_program = $(eval $(call verilated_program,$(SIM)/$1,$2,$(BENCH_SOURCES),$3))

$(call bench_program,blocks,sanitized,$(BLOCK_MODELS))
$(call bench_program,enables,plain,$(filter-out %_gated,$(TAG_MODELS)))
$(call bench_program,gates,plain,$(filter %_gated,$(TAG_MODELS)))
$(call bench_program,sanitized,sanitized,tag_8_256 tag_64_8192_gated stream_3_64 uplink_128_gated)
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
