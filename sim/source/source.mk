# The random source in simulation (docs/random.md).

SOURCE_RTL := $(filter %/tk_source.v %/tk_ring.v %/tk_register.v %/tk_clock_gate.v,$(MODELLED_RTL))

$(eval $(call verilated,source,tk_source,$(SOURCE_RTL),,,-Wall))
$(eval $(call verilated,source_gated,tk_source,$(SOURCE_RTL),TK_GATE_CLOCKS))
$(eval $(call verilated,complete,tk_nfc_complete,$(MODELLED_RTL),TK_GATE_CLOCKS,QUIET=1,-Wall))
$(eval $(call verilated,complete_stopped,tk_nfc_complete,$(MODELLED_RTL),TK_GATE_CLOCKS TK_RING_STOPPED,QUIET=1))
$(eval $(call verilated,whole_card_whispering,tk_card,$(MODELLED_RTL) $(CARD_RTL),,$(WHISPERING)))
$(eval $(call verilated,whole_card_stopped,tk_card,$(MODELLED_RTL) $(CARD_RTL),TK_RING_STOPPED,QUIET=1))
$(eval $(call verilated_program,$(SIM)/source,plain,$(SOURCE_BENCH),source source_gated \
	complete complete_stopped whole_card whole_card_whispering whole_card_stopped))

SIM_CHECKS += check-source
check-source: $(SIM)/source
	$(CHECK) $<
