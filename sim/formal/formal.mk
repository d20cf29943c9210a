# Proofs by induction, so for any number of clocks, of the RTL with clock enables.
#
#   Harness        Parameters  What it proves
#   parity_proof               tk_parity is the XOR of a stream of any length
#   compare_proof              tk_compare is the equality of two streams of any length
#   berger_proof   64 bits     the check counts the zeros; no codeword can be raised into another
#   hash_proof     8 bits      tk_hash meets its table, with multiplication done the schoolbook way
#   tag_proof      see below   tk_tag follows the protocol: the assertions in tag_rules.v
#   secrecy_proof  see below   its outputs depend on no random bit until the discussion is closed,
#                              and never on anything from before the last reset
#
# `make formal` proves the last two at the default W and M, and `make formal-sizes` at
# FORMAL_SIZES: together, every W and every M. Against vacuity, covers.sh reaches each cover from
# power-up, and faults.sh breaks each assertion.

BLOCK_PROOFS := parity compare berger hash
TAG_PROOFS := tag secrecy
FORMAL_SIZES := 8-256 16-512 64-1024 32-2048 16-8192 8-16384

PROOF_CHECKS := $(addprefix check-proof-,$(BLOCK_PROOFS) $(TAG_PROOFS))
COVER_CHECKS := $(addprefix check-covers-,$(BLOCK_PROOFS) $(TAG_PROOFS))
SIZE_CHECKS := $(addprefix check-secrecy-,$(FORMAL_SIZES))
FORMAL_CHECKS := check-faults $(PROOF_CHECKS) $(COVER_CHECKS) check-formal-lint
CHECKS += $(FORMAL_CHECKS)

.PHONY: formal formal-sizes $(SIZE_CHECKS)
formal: $(FORMAL_CHECKS) ## chip: Prove the blocks and the tag, with covers and seeded faults
formal-sizes: $(SIZE_CHECKS) ## Prove the tag at every hash width and memory size

$(FORMAL_CHECKS) $(SIZE_CHECKS): | need-YOSYS need-YOSYS_ABC

$(PROOF_CHECKS): check-proof-%:
	$(CHECK) sim/formal/prove.sh $(BUILD)/formal $*_proof

# secrecy_proof holds two whole copies of tag_proof.
$(SIZE_CHECKS): check-secrecy-%:
	$(CHECK) sim/formal/prove.sh $(BUILD)/formal/$* secrecy_proof W=$(subst -, M=,$*)

check-covers-berger check-covers-tag: COVER_PARAMETERS := STEERED=1
check-covers-secrecy: COVER_PARAMETERS := STEERED=1 W=8 M=256
$(COVER_CHECKS): check-covers-%:
	$(CHECK) sim/formal/covers.sh $*_proof $(COVER_PARAMETERS)

check-faults:
	$(CHECK) sim/formal/faults.sh

check-formal-lint: | need-VERILATOR
	$(CHECK) $(VERILATOR) --lint-only --assert -Wall -Wno-MULTITOP -Isim/formal $(RTL) \
	    $(wildcard sim/formal/*_proof.v)
