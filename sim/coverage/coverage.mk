# Coverage of the RTL by the tag's bench, and of the library by that bench and the unit tests.

COVERAGE := $(BUILD)/coverage
$(eval $(call flavour,covered,CC,-O0 --coverage))

# Between them these elaborate every generate block, and both sides of TK_GATE_CLOCKS.
COUNTED := --coverage-line --coverage-toggle
$(eval $(call verilated,covered_tag,tk_tag,$(RTL),,,$(COUNTED)))
$(eval $(call verilated,covered_narrow,tk_tag,$(RTL),TK_GATE_CLOCKS,$(call tag_parameters,8_16384),$(COUNTED)))
$(eval $(call verilated_program,$(COVERAGE)/bench,covered,$(BENCH_SOURCES),covered_tag covered_narrow))

# The unit tests' own file is read after this one.
.SECONDEXPANSION:
$(COVERAGE)/unit: $$(call objects,covered,$$(UNIT_SOURCES)) $(BUILD)/obj/covered/model.a
	@mkdir -p $(@D)
	@$(LINK_covered) $^ $(C_LIBS) -o $@

.PHONY: coverage
coverage: $(COVERAGE)/bench $(COVERAGE)/unit | need-GCOV ## Check that the tests reach all the RTL, and 95% of the library
	@sim/coverage/run.sh $(COVERAGE) $(BUILD)/obj/covered '$(SEED)' $(RTL)
