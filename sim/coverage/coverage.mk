# Coverage of the RTL by the tags' benches, and of the library by those and the unit tests.

COVERAGE := $(BUILD)/coverage
$(eval $(call flavour,covered,CC,-O0 --coverage))

# Between them these elaborate every generate block, and both sides of TK_GATE_CLOCKS.
COUNTED := --coverage-line --coverage-toggle
$(eval $(call verilated,covered_tag,tk_tag,$(RTL),,,$(COUNTED)))
$(eval $(call verilated,covered_narrow,tk_tag,$(RTL),TK_GATE_CLOCKS,$(call tag_parameters,8_16384),$(COUNTED)))
$(eval $(call verilated,covered_stream,tk_stream,$(RTL),,$(call stream_parameters,3_128),$(COUNTED)))
$(eval $(call verilated,covered_uplink,tk_stream,$(RTL),TK_GATE_CLOCKS,UPLINK=1,$(COUNTED)))
$(eval $(call verilated_program,$(COVERAGE)/bench,covered,$(BENCH_SOURCES), \
    $(addprefix covered_,tag narrow stream uplink)))

# The unit tests' own file is read after this one.
.SECONDEXPANSION:
$(COVERAGE)/unit: $$(call objects,covered,$$(UNIT_SOURCES)) $(BUILD)/obj/covered/model.a
	@mkdir -p $(@D)
	@$(LINK_covered) $^ $(C_LIBS) -o $@

.PHONY: coverage
coverage: $(COVERAGE)/bench $(COVERAGE)/unit | need-GCOV ## Check that the tests reach all the RTL, and 95% of the library
	@sim/coverage/run.sh $(COVERAGE) $(BUILD)/obj/covered '$(SEED)' $(RTL)
