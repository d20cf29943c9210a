#!/usr/bin/env bash
# Usage: cortex-sizes.sh whole|nfc|card IMAGE OBJECT...
# Prints the code and stack of the whole library, or of the firmware of a reader for the NFC tag or
# the card. Fails if the library has any global state, or if that firmware is over its limits.
set -euo pipefail
export LC_ALL=C
image=$2 objects=("${@:3}")

# Usage: within WHAT BYTES LIMIT
within() {
    [ "$2" -le "$3" ] || { echo "$1: $2 bytes, where $3 are allowed." >&2 && exit 1; }
}

read -r code data zeroed _ < <($ARM_SIZE "$image" | tail -n 1)
read -r own own_data own_zeroed _ < <($ARM_SIZE --totals "${objects[@]}" | tail -n 1)
within "The library's global state" $((own_data + own_zeroed)) 0
frames=$(awk -F '\t' '{ bytes += $2; unbounded += $3 != "static" }
    END { print bytes; exit unbounded > 0 }' "${objects[@]/%.o/.su}")

if [ "$1" = whole ]; then
    # Nothing in the library recurses, so no chain of calls is deeper than all frames together.
    printf '| Bytes | Code | Static RAM | Stack, at most |\n|---|--:|--:|--:|\n'
    printf '| The library | %d | 0 | %d |\n| With libm and libgcc | %d | %d | |\n' "$own" "$frames" "$code" $((data + zeroed))
    exit
fi

listing=$("$($ARM_CC -print-prog-name=objdump)" -d --no-show-raw-insn "$image")
stack=$(awk -f scripts/package/stack.awk "${objects[@]/%.o/.su}" - <<<"$listing")
workspace=$(sed -n 's/^#define TK_NFC_WORKSPACE_BYTES //p' model/tagkey.h)
title='NFC reader' most_code=8192 most_stack=1024
[ "$1" = nfc ] || title='Enrol, verify and release' most_code=12288 most_stack=1536
printf '| %s on a Cortex-M0 | Code | Static RAM | Stack | Workspace |\n|---|--:|--:|--:|--:|\n' "$title"
printf '| Bytes, with libc and libgcc | %d | %d | %d | %d |\n' "$code" $((data + zeroed)) "$stack" "$workspace"
within Code "$code" $most_code
within Stack "$stack" $most_stack
within Workspace "$workspace" 2048
! grep -E '^[0-9a-f]+ <__(aeabi_(c?[df]|u?[il]2[df])|[a-z]*[sd]f[0-9]?>)' <<<"$listing" >&2 ||
    { echo 'It uses floating point.' >&2 && exit 1; }
