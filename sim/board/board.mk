# The demo board in simulation: its RTL or its bitstream behind a pseudo-terminal, and their tests.

include synth/board/table.mk

BOARD_SIM := $(BUILD)/board-sim
VIRTUAL_SOURCES := $(addprefix sim/board/,virtual.c pins.c terminal.c)
MODEM_RTL := rtl/board/tk_modem.v rtl/tk_register.v rtl/tk_clock_gate.v
# The one board whose bitstream `make test-long` simulates. It has the button and the least margin.
TESTED_BOARD := icebreaker
PAIRINGS ?= 1000
PAIR_RIG := $(BUILD)/tagkey-sanitized $(BOARD_SIM)/cable

# $(call virtual_board,PROGRAM,PARAMETERS) also adds a model, whose name has _ for -.
virtual_board = $(eval $(call verilated,$(subst -,_,$1),tk_board,$(BOARD_RTL),,$2)) \
    $(eval $(call verilated_program,$(BOARD_SIM)/$1,plain,$(VIRTUAL_SOURCES),$(subst -,_,$1)))
$(foreach form,$(SLOT_FORMS),$(call virtual_board,$(call with_form,virtual,$(form)),FORM=$(call form_board,$(form))))
$(call virtual_board,other,HASH_BITS=64 MEMORY_BITS=8192 CLOCK_MHZ=8)
$(call virtual_board,other-stream,FORM=1 GROUP=3 KEY_BITS=128)

# $(call virtual_desk,FORM,PARAMETERS,DEFINES) likewise adds virtual-FORM and the model desk_FORM.
# They start at the 13.56 MHz clock, and have the model of a ring in place of each ring.
DESK_MODEL_RTL := $(filter-out rtl/tk_ring.v,$(DESK_RTL)) sim/source/tk_ring.v
virtual_desk = $(eval $(call verilated,desk_$(subst -,_,$1),tk_board_desk,$(DESK_MODEL_RTL),$3,$2)) \
    $(eval $(call verilated_program,$(BOARD_SIM)/virtual-$1,plain,$(VIRTUAL_SOURCES),desk_$(subst -,_,$1)))
$(foreach form,$(DESK_FORMS),$(call virtual_desk,$(form),$(call desk_parameters,$(form))))
# For tests: its rings do not run, and it waits only 77 to 155 ms for a silent host.
$(call virtual_desk,nfc-stopped,LEASE_BITS=10,TK_RING_STOPPED)

VIRTUAL_BOARD := $(call with_form,$(BOARD_SIM)/virtual,$(BOARD_FORM))

$(eval $(call verilated_program,$(BOARD_SIM)/bench,sanitized,$(addprefix sim/board/,board_bench.c pins.c terminal.c),virtual))

$(eval $(call verilated,modem,tk_modem,$(MODEM_RTL),,,--trace))
$(eval $(call verilated,modem_1,tk_modem,$(MODEM_RTL),,TOLERANCE_BITS=1,--trace))
$(eval $(call verilated,modem_gated,tk_modem,$(MODEM_RTL),TK_GATE_CLOCKS,TOLERANCE_BITS=9,--trace))
$(eval $(call verilated_program,$(BOARD_SIM)/modem,plain,sim/board/modem_bench.c sim/bench/main.c \
	sim/bench/bench.c,modem modem_1 modem_gated))

$(eval $(call program,$(BOARD_SIM)/cable,plain,sim/board/cable.c sim/board/terminal.c))
$(eval $(call program,$(BOARD_SIM)/traffic,plain,sim/board/traffic.c))
$(BUILD)/tables/traffic.md: $(BOARD_SIM)/traffic
	$(TABLE) '' $<

define bitstream_simulation
$(BUILD)/$1/chip.v: $(BUILD)/$1/tagkey.bin sim/board/unpack.sh \
		| need-ICEUNPACK need-ICEBOX_VLOG need-YOSYS
	@sim/board/unpack.sh $2 $$< $$@
$(call verilated,chip_$(subst -,_,$1),chip,$(BUILD)/$1/chip.v,,,-Wno-fatal)
$(call verilated_program,$(BUILD)/$1/virtual,plain,$(VIRTUAL_SOURCES),chip_$(subst -,_,$1))
.PHONY: check-bitstream-$1
check-bitstream-$1: $(BUILD)/tagkey $(BOARD_SIM)/cable $(BUILD)/$1/virtual | need-JQ
	$$(CHECK) sim/board/pair_test.sh $$< $(BOARD_SIM)/cable bitstream $3 $(BUILD)/$1/virtual $2
endef
$(call each_bitstream,bitstream_simulation)

$(call takes,sim-bitstreams,)
$(call takes,board-stats,PAIRINGS)
.PHONY: virtual-board sim-bitstream sim-bitstreams board-stats
virtual-board: $(VIRTUAL_BOARD) $(BUILD)/tagkey ## board: Run a simulated board for `tagkey pair` or `enrol`
	@$<

sim-bitstream: check-bitstream-$(BITSTREAM) ## board: Pair with BOARD's bitstream, simulated by its pins
	@cat $(BUILD)/$(BITSTREAM)/summary.txt $(BUILD)/checks/$<.log

sim-bitstreams: $(BITSTREAMS:%=check-bitstream-%) ## Pair with the bitstream of every board and form, simulated by its pins
	@cat $(BITSTREAMS:%=$(BUILD)/%/summary.txt)

board-stats: $(BUILD)/tagkey $(call with_form,$(BOARD_SIM)/virtual,$(call chosen_form,buffered)) | need-JQ ## Count the virtual board's aborts and round trips
	@PAIRINGS='$(PAIRINGS)' sim/board/pair_test.sh $< none stats $(call chosen_form,buffered) $(word 2,$^)

SIM_CHECKS += check-modem
CHECKS += check-board check-pair-uplink

$(call takes,check-modem,SEED)
check-modem: $(BOARD_SIM)/modem
	$(CHECK) $< --seed '$(SEED)' $(BOARD_SIM)

check-board: $(BOARD_SIM)/bench
	$(CHECK) $<

# $(call pair_check,NAME,SUITE,FORM,VIRTUAL_BOARD)
define pair_check
$1: $(PAIR_RIG) $(BOARD_SIM)/$4 $(BUILD)/tagkey | need-JQ
	$$(CHECK) sim/board/pair_test.sh $(PAIR_RIG) $2 $3 $(BOARD_SIM)/$4
LONG_CHECKS += $(filter-out $(CHECKS),$1)
endef
$(foreach form,$(SLOT_FORMS),$(eval $(call pair_check,$(call with_form,check-pair,$(form)),defaults,$(form),$(call with_form,virtual,$(form)))))
$(foreach form,buffered stream,$(eval $(call pair_check,check-pair-sizes-$(form),sizes,$(form),$(call with_form,other,$(form)))))

LONG_CHECKS += check-pair-faults check-board-flow check-bitstream-$(TESTED_BOARD)
check-pair-faults: $(PAIR_RIG) $(BOARD_SIM)/virtual | need-JQ
	$(CHECK) sim/board/fault_test.sh $^

check-board-flow: $(BUILD)/$(TESTED_BOARD)/tagkey.bin | need-VERILATOR need-YOSYS
	$(CHECK) sim/board/flow_test.sh $(TESTED_BOARD) $< $(DESK_RTL)
