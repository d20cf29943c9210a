# shellcheck shell=bash
# shellcheck disable=SC2154
# Sourced by layout.sh and test.sh: qflow's steps, on the module $top in the folder $project.
# qflow's exit status misses some failures, so each step looks for the very words of a success.

fail() {
    echo "$1" >&2
    return 1
}

steps() {
    (cd "$project" && env -u DISPLAY "$QFLOW" "$@" -T osu018 "$top") >>"$project/qflow.log" 2>&1 </dev/null
}

# Usage: route LIBRARY NETLIST LATE [SETTING]...   LATE is for buffers.awk, the settings for qflow.
route() {
    rm -rf "$project" && mkdir -p "$project"/{source,synthesis,layout}
    cp "$2" "$project/source/$top.v"
    $YOSYS -q -p "read_liberty -lib $1; read_verilog $2; hierarchy -top $top; opt_clean -purge
        write_blif -gates -noalias -impltf -buf BUFX2 A Y $project/named.blif
        rename -hide w:* x:* %d; opt_clean -purge; rename -enumerate -pattern n% w:*
        write_blif -gates -noalias -impltf -buf BUFX2 A Y $project/bare.blif" || return
    awk -f synth/layout/buffers.awk "$3" "$project"/{bare,bare}.blif >"$project/source/buffered.blif"
    # The netlist is ours: qflow's synthesis would restructure the clock gates.
    echo "!cp buffered.blif ${top}_mapped.blif" >"$project/source/copy.ys"
    printf 'set %s\n' 'yosys_options = "-s copy.ys"' 'nofanout = 1' "${@:4}" >"$project/project_vars.sh"
    steps synthesize place || fail 'The cells could not be placed.' || return
    steps route || true
    grep -q '^Final: No failed routes' "$project/log/route.log" || fail 'Some nets are unrouted.'
}

verify() {
    steps migrate drc || true
    grep -qsx 'drc = 0' "$project/log/drc.log" || fail 'The layout breaks design rules (DRC).' || return
    steps lvs || true
    grep -qs '^Result: Circuits match uniquely' "$project/log/lvs.log" &&
        grep -qx 'Total errors = 0' "$project/log/lvs.log" && return
    fail 'The layout is not the netlist (LVS).'
}
