# Proofs by induction, so for any number of clocks, of the RTL with clock enables. Each harness
# NAME_proof.v says what it proves. Against vacuity, covers.sh reaches each cover from power-up, and
# faults.sh breaks each assertion.

NFC_PROOFS := syndrome total nfc_air nfc whisper
CARD_PROOFS := card_simon card_type_a card_life card_blank card_core
PROOFS := $(NFC_PROOFS) $(CARD_PROOFS) parity compare berger hash accumulator tally tag secrecy stream stream_wipe
# A harness and its parameters. With the defaults, these have every value of every parameter
# but QUIET.
# secrecy_proof holds two whole copies of tag_proof.
STREAM_SIZES := $(addprefix GROUP.,1 2 3 5 6 7 8-KEY_BITS.128) UPLINK.1 UPLINK.1-KEY_BITS.128
LONG_KEY := syndrome-WIDTH.154 total-WIDTH.12 nfc-KEY_BITS.128
FORMAL_SIZES := $(LONG_KEY) $(foreach n,1 64,nfc-QUIET.$n nfc-QUIET.$n-KEY_BITS.128 card_blank-QUIET.$n) \
    accumulator-WIDTH.151 tally-WIDTH.8 \
    $(addprefix secrecy-,W.8-M.256 W.16-M.512 W.64-M.1024 W.32-M.2048 W.16-M.8192 W.8-M.16384) \
    $(addprefix stream-,$(STREAM_SIZES)) $(addprefix stream_wipe-,$(STREAM_SIZES))

PROOF_CHECKS := $(PROOFS:%=check-proof-%)
SIZE_CHECKS := $(FORMAL_SIZES:%=check-proof-%)
COVER_CHECKS := $(PROOFS:%=check-covers-%)
FORMAL_CHECKS := check-faults $(PROOF_CHECKS) $(LONG_KEY:%=check-proof-%) $(COVER_CHECKS) \
    check-formal-lint
QUICK_PROOFS := $(addprefix check-proof-,$(NFC_PROOFS) $(CARD_PROOFS) parity compare)
CHECKS += $(QUICK_PROOFS) check-formal-lint
LONG_CHECKS += $(filter-out $(QUICK_PROOFS) check-formal-lint,$(FORMAL_CHECKS))

$(call takes,formal formal-sizes,)
.PHONY: formal formal-sizes $(SIZE_CHECKS)
formal: $(FORMAL_CHECKS) ## chip: Prove the blocks and the tags, with covers and seeded faults
formal-sizes: $(SIZE_CHECKS) ## Prove the tags at other values of their parameters

$(FORMAL_CHECKS) $(SIZE_CHECKS): | need-YOSYS need-YOSYS_ABC

# Their names in release 0.1.0, such as check-secrecy-8-256.
$(foreach check,$(filter check-proof-secrecy-%,$(SIZE_CHECKS)), \
    $(eval $(subst W.,,$(subst M.,,$(subst proof-,,$(check)))): $(check)))

$(PROOF_CHECKS) $(SIZE_CHECKS): check-proof-%:
	$(CHECK) sim/formal/prove.sh $(BUILD)/formal/$* $(join $(subst .,=,$(subst -, ,$*)),_proof)

check-covers-nfc check-covers-card_blank: COVER_PARAMETERS := STEERED=1 QUIET=1
$(addprefix check-covers-,total nfc_air card_simon card_type_a card_life card_core berger tally tag stream stream_wipe): \
    COVER_PARAMETERS := STEERED=1
check-covers-secrecy: COVER_PARAMETERS := STEERED=1 W=8 M=256
$(COVER_CHECKS): check-covers-%:
	$(CHECK) sim/formal/covers.sh $*_proof $(COVER_PARAMETERS)

CHECKS += check-whisper-cone
check-whisper-cone: | need-YOSYS
	$(CHECK) sim/formal/whisper_cone.sh $(RTL) $(CARD_RTL)

check-faults:
	$(CHECK) sim/formal/faults.sh

# The last release in which every flip-flop of tk_nfc's control ran on every clock.
FAST_CLOCKED := 046a5e7bae1f6bdae92694d597dbed7b8e9b72bc
LONG_CHECKS += check-released-nfc
formal: check-released-nfc
check-released-nfc: | need-YOSYS need-YOSYS_ABC need-GIT
	$(CHECK) sim/formal/released/prove.sh $(FAST_CLOCKED)

# Verilator 5.006 mixes two sizes of tk_nfc up if they are under two tops, so the card's come apart.
FORMAL_LINT = $(VERILATOR) --lint-only --assert -Wall -Wno-MULTITOP -Wno-SYNCASYNCNET -Isim/formal
CARD_HARNESSES := $(CARD_PROOFS:%=sim/formal/%_proof.v)
check-formal-lint: | need-VERILATOR
	$(CHECK) sh -c '$(FORMAL_LINT) $(RTL) $(filter-out $(CARD_HARNESSES),$(wildcard sim/formal/*_proof.v)) && \
	    $(FORMAL_LINT) -Irtl -Irtl/card $(CARD_HARNESSES)'
