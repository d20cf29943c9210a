# Coverage of the RTL by the tags' benches, and of the library by those and the unit tests.

COVERAGE := $(BUILD)/coverage
$(eval $(call flavour,covered,CC,-O0 --coverage))

# $(call covered,NAME,TOP,DEFINES,PARAMETERS)
covered = $(eval $(call verilated,covered_$1,tk_$2,$(MODELLED_RTL) $(CARD_RTL),$3,$4, \
    --coverage-line --coverage-toggle)) covered_$1

# Between them these elaborate every generate block, and both sides of TK_GATE_CLOCKS.
$(eval $(call verilated_program,$(COVERAGE)/bench,covered,$(BENCH_SOURCES), \
    $(call covered,nfc,nfc,,QUIET=2) $(call covered,wide,nfc,TK_GATE_CLOCKS,KEY_BITS=128 QUIET=1) \
    $(call covered,card,card_core,,QUIET=1) $(call covered,card_gated,card_core,TK_GATE_CLOCKS,QUIET=1) \
    $(call covered,air,nfc_air) $(call covered,syndrome,syndrome) $(call covered,total,total) \
    $(call covered,tag,tag) $(call covered,narrow,tag,TK_GATE_CLOCKS,$(call sized,buffered,8_16384)) \
    $(call covered,stream,stream,,$(call sized,stream,3_128)) $(call covered,uplink,stream,TK_GATE_CLOCKS,UPLINK=1)))
$(eval $(call verilated_program,$(COVERAGE)/source,plain,$(SOURCE_BENCH),source source_gated \
    $(call covered,complete,nfc_complete,,QUIET=1) $(call covered,complete_stopped,nfc_complete,TK_RING_STOPPED,QUIET=1) \
    $(call covered,whole_card_whispering,card,,$(WHISPERING)) \
    $(call covered,whole_card,card,,QUIET=1) $(call covered,whole_card_stopped,card,TK_RING_STOPPED,QUIET=1)))
$(eval $(call program,$(COVERAGE)/unit,covered,$(UNIT_SOURCES)))

$(call takes,coverage,SEED)
.PHONY: coverage
coverage: $(addprefix $(COVERAGE)/,bench source unit) | need-GCOV ## Check that the tests reach all the RTL, and 95% of the library
	@sim/coverage/run.sh $(COVERAGE) $(BUILD)/obj/covered '$(SEED)' $(filter-out rtl/tk_ring%,$(RTL)) $(CARD_RTL)
