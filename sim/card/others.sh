#!/usr/bin/env bash
# Usage: others.sh TAGKEY VIRTUAL_CARD SIMON_CASES PYTHON SEED
# Programs that others wrote, unmodified, against the Verilated card and the library's cipher.
tagkey=$(realpath "$1") virtual=$2 cases=$3 python=$(realpath -s "$4") seed=$5
example=$PWD/examples/verify_card.py logic=
. sim/card/rig.sh
echo "# seed $seed"

# The simulated card is slower than a real one, so on a busy machine their time-outs can strike.
# Usage: patiently PATTERN COMMAND...   Its output must match, in one of five runs.
patiently() {
    for _ in 1 2 3 4 5; do
        "${@:2}" 2>&1 | tee "$work/out"
        grep -Eq -e "$1" "$work/out" && return
    done
    return 1
}

# nfcpy finds no pseudo-terminal by its own name.
nfcpy() (
    cd "$work" && ln -sf "${LIBNFC_DEVICE#*:}" COM1 && "$python" "$@"
)

lists() {
    patiently "UID .NFCID1.: $(uid | sed 's/../& +/g')" "$NFC_LIST" -t 1 &&
        grep -E 'ATQA .*: 00 +04' "$work/out" && grep 'SAK .*: 00' "$work/out"
}

reads_ndef() {
    patiently "^$(uid) tagkey\$" nfcpy -c 'import nfc
with nfc.ContactlessFrontend("com:1:pn532") as reader:
    card = nfc.tag.activate(reader, reader.sense(nfc.clf.RemoteTarget("106A")))
    print(card.identifier.hex(), card.ndef.records[0].text)'
}

example_verifies() {
    ends 0 keys --export "$(uid)" --key-file "$work/key" && tr 0-9a-f 1-9a-f0 <"$work/key" >"$work/wrong" &&
        patiently "^verified $(uid)\$" nfcpy "$example" com:1:pn532 key &&
        patiently 'did not prove' nfcpy "$example" com:1:pn532 wrong
}

same_cipher() {
    "$cases" "$seed" | "$python" -c 'import sys, simon
def number(digits): return int.from_bytes(bytes.fromhex(digits), "little")
rows = [[number(word) for word in line.split()] for line in sys.stdin]
sys.exit(len(rows) != 1000 or any(simon.SimonCipher(k, 128, 64).encrypt(p) != c for k, p, c in rows))'
}

expect 'the Verilated card is enrolled' on_card eval 'says enrolled enrol && has_kept_key'
[ $failures = 0 ] || exit
expect 'nfc-list activates it' on_card lists
expect 'nfc-anticol does, frame by frame' on_card patiently "UID: $(uid)" "$NFC_ANTICOL"
expect 'nfcpy reads its NDEF record' on_card reads_ndef
expect "the Python example verifies it, with another's SIMON" on_card example_verifies
expect "that SIMON is the library's on 1,000 random keys" same_cipher
expect 'the Verilated card is verified and released' on_card eval 'says verified verify && says released release'
