# The Verilog example, run on a pairing that the program records.

EXAMPLE := $(BUILD)/examples
TAG_EXAMPLE := examples/tag_bench.v examples/tag.v
# For any bench that is built around tag_bench.v.
PAIRING := $(EXAMPLE)/pairing.key
REPLAY = +record=$(EXAMPLE)/pairing.txt +key=$$(cat $(PAIRING))

$(PAIRING): $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$< run --seed 1 --json --record $(@:.key=.txt) | $(JQ) -er .reader_key >$@

$(EXAMPLE)/tag.vvp: $(TAG_EXAMPLE) $(RTL) | need-IVERILOG
	@mkdir -p $(@D)
	@$(IVERILOG) -g2005 -Wall -s tag_bench -o $@ $^

.PHONY: tag-example
tag-example: $(EXAMPLE)/tag.vvp $(PAIRING) | need-VVP ## chip: Run examples/tag.v on a recorded pairing
	$(VVP) -n $< $(REPLAY)

CHECKS += check-tag-example
check-tag-example: $(EXAMPLE)/tag.vvp $(PAIRING) | need-VVP need-VERILATOR
	$(CHECK) examples/tag_test.sh $< $(EXAMPLE)/pairing.txt $$(cat $(PAIRING))
