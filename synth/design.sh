# shellcheck shell=bash
# Sourced by the flows. A design is named VARIANT-TOP[-VALUE]..., such as gates-tk_stream-4-64-1.
# VARIANT is enables, gates or scan. The values go to TOP's parameters, in the order declared.

# A mapping sways by a few gates with whatever else Yosys has read. So the slot forms are always read
# with these files, and any other design with only its own.
slot_modules=(tk_{accumulator,address,berger,clock_gate,compare,control,hash,parity,position,register}
    tk_{store,stream,stream_control,tag,tally})

# Usage: add_module NAME   Adds its file in $folders to $files, and those of what it instantiates.
add_module() {
    local file name
    for file in "${folders[@]/%//$1.v}"; do
        [[ -f $file && " ${files[*]} " != *" $file "* ]] || continue
        files+=("$file")
        while read -r name; do add_module "$name"; done < <(sed -n 's/^ *\(tk_[a-z0-9_]*\) .*/\1/p' "$file")
    done
}

# Usage: design NAME [RTL_FOLDER]   Sets $top, $files, and $elaborate to the Yosys commands that read them.
design() {
    local variant values value names folders=("${2:-rtl}"{,/card} rtl/board synth/{area,tinytapeout}) defines='' settings=''
    IFS=- read -r variant top values <<<"$1"
    files=()
    [[ " ${slot_modules[*]} tk_modem key_register " != *" $top "* ]] ||
        for value in "${slot_modules[@]}"; do files+=("${folders[0]}/$value.v"); done
    add_module "$top"
    [ ${#files[@]} != 0 ] || { echo "There is no module $top." >&2 && exit 2; }
    names=$(sed -sn "/^module $top /,/^)/s/^ *parameter .*\b\([A-Z][A-Z_]*\) *= .*/\1/p" "${files[@]}" | xargs)
    for value in ${values//-/ }; do
        settings+=" -chparam ${names%% *} $value"
        names=${names#* }
    done
    [ "$variant" = enables ] || defines=-DTK_GATE_CLOCKS
    [ "$variant" != scan ] || defines+=' -DTK_SCAN'
    elaborate="read_verilog -defer $defines ${files[*]}; hierarchy -check -top $top$settings"
    elaborate+="; rename -top $top"
    [ "$variant" != scan ] || elaborate+='; script synth/scan.ys'
}

# Makes $work, a folder with a copy of the sources. Yosys runs there and is given only short paths:
# ABC cuts a path at a space, and YoWASP has a /tmp of its own.
open_workshop() {
    work=$(mktemp -d /tmp/tagkey.XXXXXX)
    trap 'rm -rf "$work"' EXIT
    cp -R rtl synth "$work"
}

# Usage: run_yosys LOG COMMANDS   Runs them in $work. Warnings go only to LOG.
run_yosys() {
    local yosys status=0
    read -ra yosys <<<"${YOSYS:-yosys}"
    [[ ${yosys[0]} != [^/]*/* ]] || yosys[0]=$PWD/${yosys[0]}
    (cd "$work" && "${yosys[@]}" -q -l log -p "$2") >"$work/said" 2>&1 || status=1
    [ ! -f "$work/log" ] || cp "$work/log" "$1"
    [ $status = 0 ] || { grep -v '^Warning' "$work/said"; echo "Yosys failed. Its log is $1."; } >&2
    return $status
}
