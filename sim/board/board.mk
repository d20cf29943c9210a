# The demo board in simulation: its RTL or its bitstream behind a pseudo-terminal, and their tests.

include synth/board/table.mk

BOARD_SIM := $(BUILD)/board-sim
VIRTUAL_SOURCES := $(addprefix sim/board/,virtual.c pins.c terminal.c)
MODEM_RTL := rtl/board/tk_modem.v rtl/tk_register.v rtl/tk_clock_gate.v
# The one board whose bitstream `make test` simulates. It has the button and the least margin.
TESTED_BOARD := icebreaker
PAIRINGS ?= 1000

# $(call virtual_board,PROGRAM,MODEL,PARAMETERS)
virtual_board = $(eval $(call verilated,$2,tk_board,$(BOARD_RTL),,$3)) \
    $(eval $(call verilated_program,$(BOARD_SIM)/$1,plain,$(VIRTUAL_SOURCES),$2))

$(call virtual_board,virtual,board)
$(call virtual_board,virtual-stream,board_stream,FORM=1)
$(call virtual_board,virtual-uplink,board_uplink,FORM=2)
$(call virtual_board,other,other_board,HASH_BITS=64 MEMORY_BITS=8192 CLOCK_MHZ=8)
$(call virtual_board,other-stream,other_board_stream,FORM=1 GROUP=3 KEY_BITS=128)
VIRTUAL_BOARD := $(call with_form,$(BOARD_SIM)/virtual,$(firstword $(BOARD_FORM)))

$(eval $(call verilated_program,$(BOARD_SIM)/bench,sanitized,sim/board/board_bench.c \
	sim/board/pins.c,board))

$(eval $(call verilated,modem,tk_modem,$(MODEM_RTL),,,--trace))
$(eval $(call verilated,modem_1,tk_modem,$(MODEM_RTL),,TOLERANCE_BITS=1,--trace))
$(eval $(call verilated,modem_gated,tk_modem,$(MODEM_RTL),TK_GATE_CLOCKS,TOLERANCE_BITS=9,--trace))
$(eval $(call verilated_program,$(BOARD_SIM)/modem,plain,sim/board/modem_bench.c,modem modem_1 \
	modem_gated))

$(BOARD_SIM)/cable: $(call objects,plain,sim/board/cable.c sim/board/terminal.c model/board/frame.c)
	@mkdir -p $(@D)
	@$(CC) $(LDFLAGS) $^ -o $@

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
check-bitstream-$1: $(BUILD)/tagkey $(BUILD)/$1/virtual | need-JQ
	$$(CHECK) sim/board/bitstream_test.sh $$< $2 $3 $(BUILD)/$1/virtual
endef
$(call each_bitstream,bitstream_simulation)

.PHONY: virtual-board sim-bitstream sim-bitstreams board-stats
virtual-board: $(VIRTUAL_BOARD) $(BUILD)/tagkey ## board: Run a simulated board for `tagkey pair` [TAG=FORM]
	@$<

sim-bitstream: check-bitstream-$(BITSTREAM) ## board: Pair with BOARD's bitstream, simulated by its pins [TAG=FORM]
	@cat $(BUILD)/$(BITSTREAM)/summary.txt $(BUILD)/checks/$<.log

sim-bitstreams: $(BITSTREAMS:%=check-bitstream-%) ## Pair with the bitstream of every board and form, simulated by its pins
	@cat $(BITSTREAMS:%=$(BUILD)/%/summary.txt)

board-stats: $(BUILD)/tagkey $(VIRTUAL_BOARD) | need-JQ ## Count the virtual board's aborts and round trips [TAG=FORM]
	@sim/board/stats.sh $^ $(PAIRINGS)

SIM_CHECKS += check-modem
CHECKS += check-board check-pair check-pair-stream check-pair-faults check-board-flow \
	check-bitstream-$(TESTED_BOARD)

check-modem: $(BOARD_SIM)/modem
	$(CHECK) $< '$(SEED)'

check-board: $(BOARD_SIM)/bench
	$(CHECK) $<

check-pair: $(BUILD)/tagkey-sanitized $(addprefix $(BOARD_SIM)/,virtual cable other) | need-JQ
	$(CHECK) sim/board/pair_test.sh $^

check-pair-stream: $(BUILD)/tagkey-sanitized \
		$(addprefix $(BOARD_SIM)/,cable virtual-stream virtual-uplink other-stream) | need-JQ
	$(CHECK) sim/board/stream_test.sh $^

check-pair-faults: $(BUILD)/tagkey-sanitized $(BOARD_SIM)/virtual $(BOARD_SIM)/cable | need-JQ
	$(CHECK) sim/board/fault_test.sh $^

check-board-flow: $(BUILD)/$(TESTED_BOARD)/tagkey.bin | need-VERILATOR
	$(CHECK) sim/board/flow_test.sh $(TESTED_BOARD) $< $(BOARD_RTL)
