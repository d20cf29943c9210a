# The analogue front end in ngspice (docs/front-end.md). Its table is also its long check.

$(BUILD)/tables/front-end.md: sim/front_end/front_end.sh sim/front_end/front_end.cir docs/front-end.md | need-NGSPICE
	$(TABLE) '' $< docs/front-end.md

$(call takes,front-end,)
.PHONY: front-end
front-end: $(BUILD)/tables/front-end.md ## Simulate the NFC front end in ngspice; fails outside the tag's limits
	@sed 1d $<

CHECKS += check-front-end-limits
check-front-end-limits:
	$(CHECK) sim/front_end/limits_test.sh
