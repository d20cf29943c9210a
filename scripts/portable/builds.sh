#!/usr/bin/env bash
# Usage: builds.sh TAGKEY
# Builds as distributions and other systems do. Each result must link, pair, and give TAGKEY's keys.
. sim/tap.sh
. scripts/package/user.sh
tagkey=$1

seeded_runs() {
    local line
    for line in '--tag nfc' '' --passive '--noise 0.05 --key-bits 128' '--tag stream' '--tag stream --uplink' \
        '--tag stream --eve soft --eve-noise 0.3' '--noise 0.19 --eve-noise 0.5'; do
        # shellcheck disable=SC2086
        "$1" run --seed 1 --json $line | $JQ -ce '[.reader_key, .slots, .round_trips, .air_seconds]' || return
    done
}

same_keys() {
    seeded_runs "$1" | diff "$work/keys" -
}

# Its rounding changes about one plan in a hundred, which a few seeded runs would miss.
avoids_x87() {
    objdump -d "$work/build/libtagkey.a" >"$work/code" && ! grep -E $'\tf(mul|div)' "$work/code"
}

# Usage: works NAME COMPILER CFLAGS LDFLAGS
works() {
    local out=$work/build compiler
    read -ra compiler <<<"$2 $3 $4"
    rm -rf "$out"
    expect "$1: it builds with no warning" silent make -s BUILD="$out" CC="$2" CFLAGS="$3" LDFLAGS="$4"
    expect "$1: the static library pairs" \
        example_pairs "$out/tagkey" "${compiler[@]}" -Imodel examples/reader.c "$out/libtagkey.a" -lm
    LD_LIBRARY_PATH=$out expect "$1: the shared library pairs" \
        example_pairs "$out/tagkey" "${compiler[@]}" -Imodel examples/reader.c "$out/libtagkey.so.0"
    expect "$1: it exports only the API" exports_the_header "$out/libtagkey.a"
    expect "$1: a seed gives the same key" same_keys "$out/tagkey"
}

seeded_runs "$tagkey" >"$work/keys" || exit
works 'fat LTO' "$CC" '-O2 -g -flto=auto -ffat-lto-objects -D_FORTIFY_SOURCE=2' -Wl,-z,now
works 'slim LTO' "$CC" '-O2 -flto=auto' -Wl,-z,defs
works clang "$CLANG" -O2 ''
works musl "$MUSL_CC" -O2 ''
expect 'a 16-bit int is refused' fails_with 'an int of at least 32 bits' \
    "$CLANG" --target=msp430 -ffreestanding -fsyntax-only -Imodel model/lib/nfc_silences.c
if [ "$(uname -m)" = x86_64 ]; then
    works '-m32 in CC' "$CC -m32" -O2 ''
    works '-m32 in the flags' "$CC" '-O2 -m32' -m32
    expect '-m32: the library does no sums on the x87' avoids_x87
else
    echo "skip - -m32: only an x86 has a 32-bit mode to build for"
fi
