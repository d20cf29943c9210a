# Usage: awk -v design=NAME -v fit=yes|no -f save_file.awk VCD LAYOUT
# $STEM is the VCD's path less ".vcd".
# Prints a GTKWave save file. In a layout, "= Title" starts a group and any other line is a signal.
# Words after a signal are localparams beside it, which name its values. The VCD holds their codes.
# GTKWave drops a signal that it cannot find without a word, so here that is an error.
function need(name) {
    if (name in code) return
    print FILENAME ": the waveform has no " name >"/dev/stderr"
    failed = 1
}

function end_group() {
    if (group != "") print "@1000200\n-" group
}

function name_values(signal,    scope, filter, i) {
    scope = signal
    sub(/[^.]*$/, "", scope)
    filter = ENVIRON["STEM"] "-" $1 ".txt"
    for (i = 2; i <= NF; i++) {
        need(scope $i)
        print value[code[scope $i]], $i >filter
    }
    print "@2028\n^" ++filters " " filter
}

BEGIN {
    print "[size] 1400 900\n[sst_expanded] 0\n[signals_width] 240"
    if (fit != "yes") print "*-6.5 -1"
}

FILENAME ~ /\.vcd$/ {
    if ($1 == "$scope") path = path $3 "."
    else if ($1 == "$upscope") sub(/[^.]*\.$/, "", path)
    else if ($1 == "$var") { code[path $5] = $4; range[path $5] = $6 == "$end" ? "" : $6 }
    else if (/^b/) value[$2] = substr($1, 2)
    else if (/^#/ && times++) nextfile
    next
}

$1 == "=" {
    end_group()
    group = substr($0, 3)
    print "@800200\n-" group
    next
}

{
    signal = "TOP.tk_" design "." $1
    if (!(signal in code)) sub(/^TOP\./, "", signal)  # newer Verilators have no such scope
    need(signal)
    if (NF > 1) name_values(signal)
    else print range[signal] == "" ? "@28" : "@22"
    print signal range[signal]
}

END {
    end_group()
    exit failed
}
