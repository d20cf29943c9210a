# The demo board in simulation: its RTL or its bitstream behind a pseudo-terminal, and their tests.

include synth/board/table.mk

BOARD_SIM := $(BUILD)/board-sim
VIRTUAL_SOURCES := $(addprefix sim/board/,virtual.c pins.c terminal.c)
MODEM_RTL := rtl/board/tk_modem.v rtl/tk_register.v rtl/tk_clock_gate.v
# The one board whose bitstream `make test` simulates. It has the button and the least margin.
TESTED_BOARD := icebreaker
PAIRINGS ?= 1000

$(eval $(call verilated,board,tk_board,$(BOARD_RTL)))
$(eval $(call verilated_program,$(BOARD_SIM)/virtual,plain,$(VIRTUAL_SOURCES),board))
$(eval $(call verilated_program,$(BOARD_SIM)/bench,sanitized,sim/board/board_bench.c \
	sim/board/pins.c,board))

$(eval $(call verilated,other_board,tk_board,$(BOARD_RTL),,HASH_BITS=64 MEMORY_BITS=8192 CLOCK_MHZ=8))
$(eval $(call verilated_program,$(BOARD_SIM)/other,plain,$(VIRTUAL_SOURCES),other_board))

$(eval $(call verilated,modem,tk_modem,$(MODEM_RTL),,,--trace))
$(eval $(call verilated,modem_1,tk_modem,$(MODEM_RTL),,TOLERANCE_BITS=1,--trace))
$(eval $(call verilated,modem_gated,tk_modem,$(MODEM_RTL),TK_GATE_CLOCKS,TOLERANCE_BITS=9,--trace))
$(eval $(call verilated_program,$(BOARD_SIM)/modem,plain,sim/board/modem_bench.c,modem modem_1 \
	modem_gated))

$(BOARD_SIM)/cable: $(call objects,plain,sim/board/cable.c sim/board/terminal.c model/board/frame.c)
	@mkdir -p $(@D)
	@$(CC) $(LDFLAGS) $^ -o $@

$(BUILD)/%/chip.v: $(BUILD)/%/tagkey.bin sim/board/unpack.sh \
		| need-ICEUNPACK need-ICEBOX_VLOG need-YOSYS
	@sim/board/unpack.sh $* $< $@

define bitstream_simulation
$(call verilated,chip_$(subst -,_,$1),chip,$(BUILD)/$1/chip.v,,,-Wno-fatal)
$(call verilated_program,$(BUILD)/$1/virtual,plain,$(VIRTUAL_SOURCES),chip_$(subst -,_,$1))
.PHONY: check-bitstream-$1
check-bitstream-$1: $(BUILD)/tagkey $(BUILD)/$1/virtual | need-JQ
	$$(CHECK) sim/board/bitstream_test.sh $$< $1 $(BUILD)/$1/virtual
endef
$(foreach board,$(BOARDS),$(eval $(call bitstream_simulation,$(board))))

.PHONY: virtual-board sim-bitstream sim-bitstreams board-stats
virtual-board: $(BOARD_SIM)/virtual $(BUILD)/tagkey ## board: Run a simulated board for `tagkey pair`
	@$<

sim-bitstream: check-bitstream-$(BOARD) ## board: Pair with BOARD's bitstream, simulated by its pins
	@cat $(BUILD)/$(BOARD)/summary.txt $(BUILD)/checks/$<.log

sim-bitstreams: $(BOARDS:%=check-bitstream-%) ## The same for every board
	@cat $(BOARDS:%=$(BUILD)/%/summary.txt)

board-stats: $(BUILD)/tagkey $(BOARD_SIM)/virtual | need-JQ ## Count the virtual board's aborts
	@sim/board/stats.sh $^ $(PAIRINGS)

SIM_CHECKS += check-modem
CHECKS += check-board check-pair check-pair-faults check-board-flow \
	check-bitstream-$(TESTED_BOARD)

check-modem: $(BOARD_SIM)/modem
	$(CHECK) $<

check-board: $(BOARD_SIM)/bench
	$(CHECK) $<

check-pair: $(BUILD)/tagkey-sanitized $(addprefix $(BOARD_SIM)/,virtual cable other) | need-JQ
	$(CHECK) sim/board/pair_test.sh $^

check-pair-faults: $(BUILD)/tagkey-sanitized $(BOARD_SIM)/virtual $(BOARD_SIM)/cable | need-JQ
	$(CHECK) sim/board/fault_test.sh $^

check-board-flow: $(BUILD)/$(TESTED_BOARD)/tagkey.bin | need-VERILATOR
	$(CHECK) sim/board/flow_test.sh $(TESTED_BOARD) $< $(BOARD_RTL)
