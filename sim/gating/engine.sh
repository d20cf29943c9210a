# shellcheck shell=bash
# Sourced by prove.sh and faults.sh. Latches, gates and clock edges are modelled as they are, in
# steps of a quarter clock, and every input is free in every step.
#
# The proof is an induction over one clock. Take any state in which the clock is high and both forms
# hold the same bits. Then the ports agree in each step up to the next rising edge, and after it both
# hold the same bits again. A register that is missing from that state can only make the proof fail.
# shellcheck source=sim/tap.sh
. sim/tap.sh
# shellcheck source=synth/design.sh
. synth/design.sh

# Usage: steps PORT   The clock's levels, for `sat`.
steps() {
    echo "-seq 5 -set-at 1 $1 1 -set-at 2 $1 1 -set-at 3 $1 0 -set-at 4 $1 0 -set-at 5 $1 1"
}

# Usage: alike gates|scan DESIGN RTL_FOLDER   That variant behaves as the one with enables does;
# for scan, while the test pin is low.
alike() {
    local script='' variant clock same ports
    for variant in enables "$1"; do
        design "$variant-$2" "$3"
        script+="$elaborate; proc; flatten; rename $top $variant; design -stash $variant; "
    done
    [ "$1" != scan ] || script+="design -load scan; delete -input w:i_scan_enable; cd scan
        connect -nounset -set i_scan_enable 1'b0; cd; design -stash scan; "
    # The state is what each tk_register or tk_store shows, and every other flip-flop.
    $YOSYS -q -w 'Latch inferred' -p "$script
        design -copy-from enables enables; design -copy-from $1 -as gated $1
        tee -q -o $work/ports select -list enables/o:*
        select -set state w:*.o_q t:\$dff %co1:+[Q] w:* %i %a w:*.stored %d %u
        expose -shared @state; tee -q -o $work/outputs select -list enables/o:*
        check -assert; opt_clean; clk2fflogic
        miter -equiv -flatten -make_outcmp enables gated miter; write_rtlil $work/miter.il" || return 2
    clock=$(steps in_i_clk)
    same=$(grep -vxFf "$work/ports" "$work/outputs" | sed 's|.*/\(.*\)|-set-at 1 cmp_\1 1|' | xargs)
    ports=$(sed 's|.*/\(.*\)|-prove cmp_\1 1|' "$work/ports" | xargs)
    $YOSYS -q -p "read_rtlil $work/miter.il; hierarchy -top miter; setattr -unset init w:*
        sat -verify $clock $same; sat -verify $clock $same -prove-skip 1 $ports
        sat -verify $clock $same -prove-skip 4 -prove trigger 0"
}

# Usage: opens DESIGN RTL_FOLDER   With i_scan_enable high, every clock gate passes the next edge.
opens() {
    local gates
    design "scan-$1" "$2"
    $YOSYS -q -w 'Latch inferred' -p "$elaborate; proc; flatten; check -assert
        tee -q -o $work/gates select -list w:*gate.o_clk; clk2fflogic; write_rtlil $work/scan.il" || return 2
    gates=$(sed 's|.*/\(.*\)|-prove \1 i_clk|' "$work/gates" | xargs)
    [ -n "$gates" ] && $YOSYS -q -p "read_rtlil $work/scan.il; setattr -unset init w:*
        sat -verify $(steps i_clk) -set i_scan_enable 1 -prove-skip 2 $gates"
}
