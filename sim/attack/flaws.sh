#!/usr/bin/env bash
# Usage: flaws.sh TAGKEY MODEL_ARCHIVE SEED [FLAW_FILE]...
# Shows that the attacks have teeth. Each file in flaws/ is a sed script that puts one flaw into a
# copy of the model. Each of its "wins:" lines names a kind of break and the lab options that must
# achieve it against that copy, and must achieve nothing against the real program. The kind
# over_bound is instead a rate of breaks above the stated chance of a mismatch.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
tagkey=$1 archive=$2 seed=$3 flaws=("${@:4}")
[ $# -gt 3 ] || flaws=(sim/attack/flaws/*.sed)
echo "# seed $seed"

build_flawed() {
    local edit changed=() sources=() file
    rm -rf "$work/model" "$work/tagkey"
    cp -r model "$work/model"
    while read -r edit; do
        cmp -s <(cat model/{lib,twin}/*) <(sed "$edit" model/{lib,twin}/*) &&
            echo "this edit no longer matches: $edit" && return 1
    done < <(grep -v '^#' "$1")
    sed -i -f "$1" "$work"/model/{lib,twin}/*
    for file in model/{lib,twin}/*; do
        cmp -s "$file" "$work/$file" || changed+=(-e "$file")
    done
    # The compiler's lists of what each object was made from.
    for file in model/{lib,twin,lab}/*.c; do
        grep -qF "${changed[@]}" "${archive%/*}/${file%.c}.d" && sources+=("$work/$file")
    done
    $CC -std=c11 -D_DEFAULT_SOURCE -O1 -w -I"$work/model" "${archive%/*}/model/cli/main.o" \
        "${sources[@]}" "$archive" -lm -pthread -o "$work/tagkey"
}

for flaw in "${flaws[@]}"; do
    name=$(basename "$flaw" .sed)
    expect "$name: builds" build_flawed "$flaw"
    while read -ra words; do
        attack=${words[*]:4} lab=(lab --json --seed "$seed" --pairings 60 "${words[@]:3}")
        wins=".${words[2]} > 0" fails='.broken == 0'
        if [ "${words[2]}" = over_bound ]; then
            wins='.broken_interval[0] > pow(2; .mismatch_log2)' fails="$wins | not"
        fi
        expect "$name: wins: $attack" json_is "$wins" "$work/tagkey" "${lab[@]}"
        expect "$name: fails without the flaw: $attack" json_is "$fails" "$tagkey" "${lab[@]}"
    done < <(grep '^# wins: ' "$flaw")
done
