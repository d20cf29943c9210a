# The card in simulation. Its benches are in sim/bench, and its proofs in sim/formal.

# $(call card_models,MODULE,NAME,PARAMETERS) adds NAME with clock enables, and NAME_gated.
card_model = $(eval $(call verilated,$2,tk_$1,$(RTL) $(CARD_RTL),$4,$3,--trace)) $2
card_models = $(call card_model,$1,$2,$3) $(call card_model,$1,$2_gated,$3,TK_GATE_CLOCKS)

$(call bench_program,card,plain,$(call card_models,card_core,card_1,QUIET=1))
$(call bench_program,card-blocks,plain,$(call card_models,card_type_a,card_type_a) \
    $(call card_models,card_simon,card_simon) $(call card_model,card_life,card_life))

# For `make wave`. The card's counters would fill its file.
$(eval $(call verilated,wave_card,tk_card_core,$(RTL) $(CARD_RTL),,QUIET=1,--trace --trace-depth 2))
CARD_WAVES := card card_type_a card_simon card_life
$(foreach name,$(CARD_WAVES),$(eval WAVE_MODEL_$(name) := $(name:card=wave_card)))

SIM_CHECKS += check-sim-card check-sim-card-blocks
$(call takes,check-sim-card check-sim-card-blocks check-card-others,SEED)
check-sim-card check-sim-card-blocks: check-sim-%: $(SIM)/%
	$(CHECK) $< --seed '$(SEED)' $(SIM)

# ---- From all X ----

$(eval $(call program,$(SIM)/card-trace,plain,sim/card/trace.c))

LONG_CHECKS += check-x-card
sim-netlist: check-x-card
check-x-card: $(SIM)/card-trace $(BUILD)/area/gates-tk_card_core.ge $(BUILD)/area/enables-tk_card_core.ge \
		| need-IVERILOG need-VVP need-YOSYS
	$(CHECK) sim/card/unknowns.sh $< $(BUILD)/area/*-tk_card_core.[0-9].v

# ---- The program, its store, and others' programs ----

CARD_TESTS := $(BUILD)/card
$(eval $(call program,$(CARD_TESTS)/store-bench,plain,sim/card/store_bench.c))
$(eval $(call program,$(CARD_TESTS)/simon-cases,plain,sim/card/simon_cases.c))
$(eval $(call program,$(CARD_TESTS)/mortal,plain,model/cli/main.c sim/card/mortal.c))
$(CARD_TESTS)/mortal: private override LDFLAGS += $(foreach name,mkdir chmod mkstemp64 fflush fsync rename,-Wl$(comma)--wrap=$(name))

PYTHON_SIMON := $(BUILD)/venv/simonspeckciphers-1.0.0
PYTHON_LINTERS := $(BUILD)/venv/ruff-0.17.8 $(BUILD)/venv/mypy-2.5.0
$(PYTHON_SIMON) $(PYTHON_LINTERS): | $(BUILD)/venv/bin/python
	$(PIP_INSTALL)

CHECKS += check-card-cli
LONG_CHECKS += check-card-store check-card-others check-python

check-card-cli: $(BUILD)/tagkey-sanitized $(BUILD)/reader/virtual-card $(BUILD)/reader/virtual \
		| want-LIBNFC need-JQ need-SCRIPT
	$(CHECK) sim/card/cli_test.sh $^

check-card-store: $(CARD_TESTS)/mortal $(BUILD)/reader/virtual-card $(CARD_TESTS)/store-bench | want-LIBNFC need-JQ
	$(CHECK) sim/card/store_test.sh $^

check-card-others: $(BUILD)/tagkey $(BUILD)/reader/virtual-card $(CARD_TESTS)/simon-cases \
		$(BUILD)/venv/nfcpy-1.0.4 $(PYTHON_SIMON) | want-LIBNFC need-JQ need-NFC_LIST need-NFC_ANTICOL
	$(CHECK) sim/card/others.sh $(wordlist 1,3,$^) $(BUILD)/venv/bin/python '$(SEED)'

check-python: $(PYTHON_LINTERS)
	$(CHECK) sh -c '$(BUILD)/venv/bin/ruff check --no-cache examples && \
	    $(BUILD)/venv/bin/ruff format --no-cache --check --line-length 100 examples && \
	    $(BUILD)/venv/bin/mypy --cache-dir=/dev/null --strict --ignore-missing-imports examples'

$(call takes,store-speed,)
.PHONY: store-speed
store-speed: $(CARD_TESTS)/store-bench ## Time a look-up in a key store of 10 cards, and of 100,000
	@rm -rf $(CARD_TESTS)/keys
	@$< speed $(CARD_TESTS)/keys; status=$$?; rm -rf $(CARD_TESTS)/keys; exit $$status
