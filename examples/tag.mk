# The Verilog examples, each run on a pairing that the program records.

EXAMPLE := $(BUILD)/examples
TAG_EXAMPLE := examples/tag_bench.v examples/tag.v
STREAM_EXAMPLE := examples/tag_bench.v examples/stream.v
PAIRING := $(EXAMPLE)/pairing.key

$(EXAMPLE)/stream.key: PAIRING_OPTIONS := --tag stream
$(EXAMPLE)/uplink.key: PAIRING_OPTIONS := --tag stream --uplink
$(PAIRING) $(EXAMPLE)/stream.key $(EXAMPLE)/uplink.key: $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$< run $(PAIRING_OPTIONS) --seed 1 --json --record $(@:.key=.txt) | $(JQ) -er .reader_key >$@

$(EXAMPLE)/tag.vvp: $(TAG_EXAMPLE) $(RTL) | need-IVERILOG
	@mkdir -p $(@D)
	@$(IVERILOG) -g2005 -Wall -s tag_bench -o $@ $^

$(EXAMPLE)/stream.vvp $(EXAMPLE)/uplink.vvp: $(STREAM_EXAMPLE) $(RTL) | need-IVERILOG
	@mkdir -p $(@D)
	@$(IVERILOG) -g2005 -Wall -DSTREAM -Ptag_bench.UPLINK=$(if $(findstring uplink,$(@F)),1,0) \
	    -s tag_bench -o $@ $^

.PHONY: tag-example stream-example uplink-example
tag-example: $(EXAMPLE)/tag.vvp $(PAIRING) | need-VVP ## chip: Run examples/tag.v on a recorded pairing
	$(VVP) -n $< +record=$(EXAMPLE)/pairing.txt +key=$$(cat $(PAIRING))

stream-example: ## chip: Run examples/stream.v on a recorded pairing
uplink-example: ## chip: The same, with UPLINK = 1
stream-example uplink-example: %-example: $(EXAMPLE)/%.vvp $(EXAMPLE)/%.key | need-VVP
	$(VVP) -n $< +record=$(EXAMPLE)/$*.txt +key=$$(cat $(EXAMPLE)/$*.key)

CHECKS += check-tag-example
check-tag-example: $(EXAMPLE)/tag.vvp $(EXAMPLE)/stream.vvp $(EXAMPLE)/uplink.vvp $(PAIRING) \
    | need-VVP need-VERILATOR need-JQ
	$(CHECK) examples/tag_test.sh $(EXAMPLE) $(BUILD)/tagkey
