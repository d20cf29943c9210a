# The card in simulation. Its benches are in sim/bench, and its proofs in sim/formal.

# $(call card_models,MODULE,NAME,PARAMETERS) adds NAME with clock enables, and NAME_gated.
card_model = $(eval $(call verilated,$2,tk_$1,$(RTL) $(CARD_RTL),$4,$3,--trace)) $2
card_models = $(call card_model,$1,$2,$3) $(call card_model,$1,$2_gated,$3,TK_GATE_CLOCKS)

$(call bench_program,card,plain,$(call card_models,card_core,card_1,QUIET=1))
$(call bench_program,card-blocks,plain,$(call card_models,card_type_a,card_type_a) \
    $(call card_models,card_simon,card_simon) $(call card_model,card_life,card_life))

SIM_CHECKS += check-sim-card check-sim-card-blocks
check-sim-card check-sim-card-blocks: check-sim-%: $(SIM)/%
	$(CHECK) $< --seed '$(SEED)' $(SIM)
