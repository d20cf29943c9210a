#!/usr/bin/env bash
# Usage: layers.sh [FOLDER]
# The library's parts call downwards only. A part is a .c file with its header, and may include only
# parts of an earlier layer, or earlier ones of its own. The two readers share a layer, and may not
# include each other.
set -euo pipefail
export LC_ALL=C

layers='
    bits air wipe status field simplex pool repetition config
    wire
    listener bound forecast search monitor
    reader
    buffered_air buffered_cascade buffered_frames buffered_plan buffered_state
    buffered_distil buffered_reconcile buffered_verify buffered_amplify buffered_reader
    stream_air stream_sum stream_frames stream_plan stream_state
    stream_fill stream_repair stream_amplify stream_close stream_reader
    pair'

LAYERS=$layers awk '
    function part(path) { gsub(/.*\/|\.[ch]"?$/, "", path); return path }
    function tag(name) { return name ~ /_/ ? substr(name, 1, index(name, "_")) : "" }
    function fail(why) { print FILENAME ": " why; failed = 1 }
    BEGIN { for (i = split(ENVIRON["LAYERS"], names); i > 0; i--) rank[names[i]] = i }
    FNR == 1 && !((own = part(FILENAME)) in rank) { fail("it is in no layer") }
    $1 == "#include" && $2 ~ /^"/ && $2 != "\"tagkey.h\"" {
        used = part($2)
        if ($2 !~ /^"lib\// || rank[used] > rank[own]) fail("it includes " $2 ", which is above it")
        if (tag(own) != "" && tag(used) != "" && tag(own) != tag(used)) fail("it includes the other reader")
    }
    END { exit failed }' "${1:-model/lib}"/*.[ch]
