# shellcheck shell=bash
# Sourced by the flows. A design is named VARIANT-TOP[-VALUE]..., such as gates-tk_stream-4-64-1.
# VARIANT is enables, gates or scan. The values go to TOP's parameters, in the order declared.

# Usage: design NAME [RTL_FOLDER]   Sets $top, and $elaborate to the Yosys commands that read it.
design() {
    local variant values value names files=("${2:-rtl}"/*.v) defines='' settings=''
    IFS=- read -r variant top values <<<"$1"
    case $top in
    tk_modem) files+=(rtl/board/tk_modem.v) ;;
    key_register) files+=(synth/area/key_register.v) ;;
    esac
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
