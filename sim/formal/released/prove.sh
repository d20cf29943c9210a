#!/usr/bin/env bash
# Usage: prove.sh COMMIT
# The NFC tag behaves at its ports as that release's does: see proof.v.
. sim/formal/engine.sh
commit=$1
$GIT cat-file -e "$commit^{commit}" 2>/dev/null ||
    { echo "not ok - commit $commit is not here: this check needs a clone with its history" && exit 1; }

mkdir -p "$work"/{released,rtl}/card
$GIT archive "$commit:rtl" | tar -x -C "$work/released"
cp rtl/card/*.v "$work/released/card"

# Usage: holds RTL_FOLDER HARNESS [PARAMETER=VALUE]...
holds() {
    build broken "$@" && proved
}

# Usage: alike SED_EDIT [PARAMETER=VALUE]...   Today's RTL, after that edit.
alike() {
    cp -R rtl "$work"
    sed -i "$1" "$work"/rtl/tk_nfc*.v
    sed 's/\btk_/old_tk_/g' "$work"/released/tk_*.v >"$work/rtl/old.v"
    harness_file=sim/formal/released/proof.v holds "$work/rtl" released_proof "${@:2}"
}

refuted() {
    ! alike "$1" && grep -E '^SATISFIABLE|was asserted' "$work/abc.log"
}

same_files() {
    local name
    for name; do cmp "rtl/$name.v" "$work/released/$name.v" || return; done
}

for width in 88 154; do
    expect "the released hash of $width bits is still after its wipe" holds "$work/released" syndrome_proof WIDTH=$width
done
expect 'tk_nfc and tk_nfc_air are as released, for ever' alike ''
expect 'so is tk_nfc with a long key and a short silence' alike '' KEY_BITS=128 QUIET=1
expect 'what tk_nfc_complete adds is the released text' same_files tk_{nfc_complete,source,ring,ring_gate,register}
expect 'a tag that wipes one step is told apart' refuted 's/(wipe | symbol/(symbol/'
expect 'so is a turn that comes a bit time late' refuted 's/FIRST_TURN = 84 + 10/FIRST_TURN = 84 + 11/'
