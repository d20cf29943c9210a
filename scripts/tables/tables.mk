# Tables of figures that a build produces. To add one, put the line `<!-- table NAME -->` in a page,
# write this rule, and run `make table-NAME`:
#
#   $(BUILD)/tables/NAME.md: PREREQUISITES
#   	$(TABLE) 'TOOLS' COMMAND...
#
# The command prints the table. TOOLS are the variables, such as YOSYS, of the tools whose version
# sways the figures. `make check-tables` checks every table, as `make test-long` does; add
# a quick check-table-NAME to CHECKS.

PAGES := README.md $(wildcard docs/*.md) sim/measure/tables.txt
TABLES := $(sort $(shell sed -nE 's/^<!-- table ([a-z0-9-]+).*/\1/p' $(PAGES)))
TABLE = @scripts/tables/produce.sh $@

$(call takes,tables table-%,)
.PHONY: tables check-tables $(TABLES:%=table-%) $(TABLES:%=check-table-%)
check-tables: $(TABLES:%=check-table-%)

tables: $(TABLES:%=$(BUILD)/tables/%.md) ## Rewrite the manual's tables of figures from the build
	@for table in $^; do scripts/tables/pages.sh rewrite $$table $(PAGES) || exit; done

$(TABLES:%=table-%): table-%: $(BUILD)/tables/%.md
	@cat $< && scripts/tables/pages.sh rewrite $< $(PAGES)

$(TABLES:%=check-table-%): check-table-%: $(BUILD)/tables/%.md
	$(CHECK) scripts/tables/pages.sh check $< $(PAGES)

LONG_CHECKS += $(TABLES:%=check-table-%)
CHECKS += check-table-scripts
check-table-scripts:
	$(CHECK) scripts/tables/test.sh
