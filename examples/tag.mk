# The Verilog examples, each run on a pairing that the program records.

EXAMPLE := $(BUILD)/examples
# The bench's options and sources. The NFC tag's silences are at their shortest, as in `tagkey run`.
BENCH_nfc := -s nfc_bench -Pnfc_bench.QUIET=1 examples/nfc_bench.v examples/nfc_player.v examples/nfc.v
BENCH_stream := -s tag_bench -DSTREAM examples/tag_bench.v examples/stream.v
BENCH_uplink := $(BENCH_stream) -Ptag_bench.UPLINK=1
BENCH_buffered := -s tag_bench examples/tag_bench.v examples/tag.v

$(EXAMPLE)/%.key: $(BUILD)/tagkey | need-JQ
	@mkdir -p $(@D)
	@$< run --tag $* --seed 1 --json --record $(@:.key=.txt) | $(JQ) -er .reader_key >$@

$(EXAMPLE)/%.vvp: $(wildcard examples/*.v) $(RTL) | need-IVERILOG
	@mkdir -p $(@D)
	@$(IVERILOG) -g2005 -Wall -o $@ $(BENCH_$*) $(RTL)

$(foreach form,$(FORMS),$(call take_tag,$(form)-example,$(form),$(form)))
$(call take_tag,tag-example,buffered)
$(call refuses,%-example,$(SIZES),The example has a fixed size. 'make sim-my-netlist' takes others)
.PHONY: tag-example $(FORMS:%=%-example)
nfc-example: ## chip: Run examples/nfc.v on a recorded pairing
stream-example: ## chip: The same for examples/stream.v
uplink-example: ## chip: The same, with UPLINK = 1
buffered-example: ## chip: The same for examples/tag.v
tag-example: buffered-example
$(FORMS:%=%-example): %-example: $(EXAMPLE)/%.vvp $(EXAMPLE)/%.key | need-VVP
	$(VVP) -n $< +record=$(EXAMPLE)/$*.txt +key=$$(cat $(EXAMPLE)/$*.key)

LONG_CHECKS += check-tag-example
check-tag-example: $(BUILD)/tagkey $(FORMS:%=$(EXAMPLE)/%.vvp) | need-VVP need-VERILATOR need-JQ
	$(CHECK) examples/tag_test.sh $< $(EXAMPLE)
