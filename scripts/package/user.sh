# shellcheck shell=bash
# Sourced after sim/tap.sh, by the tests that build and link as a user would.
: "${work:?}"
unset MAKEFLAGS MAKELEVEL BUILD PREFIX DESTDIR

# Usage: silent COMMAND...   It succeeds, with nothing on standard error.
silent() {
    exits 0 "$@" && [ ! -s "$work/err" ]
}

# Usage: reader_pairs TAGKEY   Joins $work/reader to that program's tag.
# Its keys are random, and one honest pairing in a few hundred aborts, so it gets three tries.
reader_pairs() {
    rm -f "$work/air" && mkfifo "$work/air" || return
    for _ in 1 2 3; do
        # shellcheck disable=SC2094 # air is a named pipe
        "$work/reader" <"$work/air" 2>"$work/reader.key" | "$1" tag >"$work/air" 2>"$work/tag.key" &&
            grep -Ex "reader key $(cut -d' ' -f3 "$work/tag.key")" "$work/reader.key" && return
    done
    cat "$work/reader.key" "$work/tag.key"
    return 1
}

# Usage: example_pairs TAGKEY COMPILER_COMMAND...
example_pairs() {
    "${@:2}" -Wall -Wextra -Werror -o "$work/reader" && reader_pairs "$1"
}

# Usage: exports_the_header NM_ARGUMENT...
exports_the_header() {
    diff <(scripts/package/api.sh) \
        <(nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort)
}
