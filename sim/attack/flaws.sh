#!/usr/bin/env bash
# Usage: flaws.sh TAGKEY MODEL_ARCHIVE SEED
# Shows that the attacks have teeth. Each file in flaws/ is a sed script that puts one flaw into a
# copy of the model. Each of its "wins:" lines names a kind of break and the lab options that must
# achieve it against that copy, and must achieve nothing against the real program.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
tagkey=$1 archive=$2 seed=$3
echo "# seed $seed"

build_flawed() {
    local edit sources=() file
    rm -rf "$work/model" "$work/tagkey"
    cp -r model "$work/model"
    while read -r edit; do
        cmp -s <(cat model/{lib,twin}/*) <(sed "$edit" model/{lib,twin}/*) &&
            echo "this edit no longer matches: $edit" && return 1
    done < <(grep -v '^#' "$1")
    sed -i -f "$1" "$work"/model/{lib,twin}/*
    for file in model/{lib,twin}/*; do
        cmp -s "$file" "$work/$file" || sources+=("$work/$file")
    done
    [[ ${sources[*]##*.} != *h* ]] || sources=("$work"/model/{lib,twin,lab}/*.c)
    $CC -std=c11 -D_DEFAULT_SOURCE -O1 -w -I"$work/model" model/cli/main.c "${sources[@]}" \
        "$archive" -lm -pthread -o "$work/tagkey"
}

for flaw in sim/attack/flaws/*.sed; do
    name=$(basename "$flaw" .sed)
    expect "$name: builds" build_flawed "$flaw"
    while read -ra words; do
        attack=${words[4]} lab=(lab --json --seed "$seed" --pairings 100 "${words[@]:3}")
        expect "$name: $attack wins" json_is ".${words[2]} > 0" "$work/tagkey" "${lab[@]}"
        expect "$name: $attack fails without the flaw" json_is '.broken == 0' "$tagkey" "${lab[@]}"
    done < <(grep '^# wins: ' "$flaw")
done
