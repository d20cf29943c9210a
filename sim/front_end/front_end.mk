# The analogue front end in ngspice (docs/front-end.md), and the guard behind it.
# Each sweep leaves a file of data. Making a table of it also holds it to limits.awk, so the tables
# are the long checks.

FRONT_END := $(BUILD)/front-end
FRONT_END_RIG := $(addprefix sim/front_end/,sweep.sh sweep.awk simulate.awk coil.awk limits.awk \
    bench.cir front_end.cir baseline.cir)
FRONT_END_REPORT := $(addprefix sim/front_end/,limits.awk coil.awk report.awk)
# $(call front_end_report,TABLE,DATA) is a command.
front_end_report = awk -v table=$1 $(FRONT_END_REPORT:%=-f %) $2

$(FRONT_END)/%.dat: $(FRONT_END_RIG) | need-NGSPICE
	@mkdir -p $(@D)
	@$< $* >$@

FRONT_END_SWEEPS := $(patsubst %,$(BUILD)/tables/front-end-%.md,shapes edge stress whisper)
$(FRONT_END_SWEEPS): $(BUILD)/tables/front-end-%.md: $(FRONT_END)/%.dat $(FRONT_END_REPORT)
	$(TABLE) '' $(call front_end_report,$*,$<)

$(BUILD)/tables/front-end.md: $(FRONT_END)/window.dat $(FRONT_END_REPORT)
	$(TABLE) '' $(call front_end_report,window,$<)

$(BUILD)/tables/front-end-variants.md: $(FRONT_END)/whisper.dat $(FRONT_END_REPORT)
	$(TABLE) '' $(call front_end_report,variants,$<)

$(FRONT_END)/gains.txt: $(FRONT_END)/whisper.dat $(FRONT_END_REPORT)
	@$(call front_end_report,gains,$<) >$@

$(patsubst %,$(BUILD)/tables/front-end-%.md,limits coil): $(BUILD)/tables/front-end-%.md: $(FRONT_END_REPORT)
	$(TABLE) '' $(call front_end_report,$*,/dev/null)

$(BUILD)/tables/front-end-hand.md: sim/front_end/limits.awk sim/front_end/hand.awk $(FRONT_END)/edge.dat
	$(TABLE) '' awk $(addprefix -f ,$(filter %.awk,$^)) $(filter %.dat,$^)

$(call takes,front-end,)
.PHONY: front-end
front-end: $(BUILD)/tables/front-end.md $(FRONT_END_SWEEPS) ## Simulate the NFC front end in ngspice; fails outside the tag's limits
	@sed 's/^<!--.*//' $^

$(eval $(call verilated,guard_rig,guard_rig,sim/front_end/guard_rig.v rtl/board/tk_board_guard.v $(RTL)))
$(eval $(call verilated_program,$(FRONT_END)/guard,plain,sim/front_end/guard_bench.c,guard_rig))

CHECKS += check-front-end-limits check-front-end-sums check-table-front-end-limits check-guard
check-front-end-limits:
	$(CHECK) sim/front_end/limits_test.sh

check-front-end-sums:
	$(CHECK) sim/front_end/sums_test.sh

check-guard: $(FRONT_END)/guard
	$(CHECK) $<
