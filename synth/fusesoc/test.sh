#!/usr/bin/env bash
# Usage: test.sh BOARD...
# Runs each target of tagkey.core in FuseSoC, and a user's core that depends on it.
. sim/tap.sh

# FuseSoC's own makefiles must not inherit ours, and its cache stays out of the home folder.
unset MAKEFLAGS MAKELEVEL
export XDG_CACHE_HOME=$work/cache XDG_DATA_HOME=$work/data XDG_CONFIG_HOME=$work/config

# Usage: run TARGET CORE [OPTION]...
run() {
    rm -rf "$work/out"
    $FUSESOC --cores-root "$work/cores" run --work-root "$work/out" --target "$@"
}

# Usage: refuses TARGET OPTION RULE
refuses() {
    ! run "$1" tagkey "$2" >"$work/log" 2>&1 && grep "tk_error_$3" "$work/log"
}

# Usage: gates TARGET [OPTION]   The user's core is built with clock gates.
gates() {
    run "$1" user "${@:2}" && grep -e -DTK_GATE_CLOCKS "$work"/out/*.vc
}

builds() {
    run "$1" tagkey "${@:2}" && [ -s "$(echo "$work"/out/*.bin)" ]
}

# A copy, since FuseSoC would also find any unpacked tarball under the build folder.
mkdir -p "$work/cores/user"
cp -R --parents tagkey.core rtl constraints synth/fusesoc "$work/cores"
cp examples/{tag,stream}.v "$work/cores/user"
cat >"$work/cores/user/user.core" <<END
CAPI=2:
name: ::user:0
filesets:
  rtl: {files: [tag.v, stream.v], file_type: verilogSource, depend: [tagkey]}
targets:
  lint: {filesets: [rtl], toplevel: tag, flow: lint, flow_options: {tool: verilator}}
  gated: {filesets: [rtl], toplevel: stream, flow: lint, flow_options: {tool: verilator},
          parameters: [TK_GATE_CLOCKS=true]}
END

expect 'lint_nfc' run lint_nfc tagkey
expect 'lint_nfc, gated, at another size' run lint_nfc tagkey --TK_GATE_CLOCKS --KEY_BITS=128 --QUIET=1
expect 'lint_nfc refuses a bad parameter' refuses lint_nfc --QUIET=65 QUIET
expect 'lint_card' run lint_card tagkey
expect 'lint_card, gated' run lint_card tagkey --TK_GATE_CLOCKS --QUIET=1
expect 'lint' run lint tagkey
expect 'lint with clock gates at another size' run lint tagkey --TK_GATE_CLOCKS --HASH_BITS=64 \
    --MEMORY_BITS=256
expect 'lint refuses a bad parameter' refuses lint --HASH_BITS=12 hash_width
expect 'lint_stream' run lint_stream tagkey
expect 'lint_stream as a gated uplink' run lint_stream tagkey --TK_GATE_CLOCKS --UPLINK=1 --KEY_BITS=128
for bad in GROUP=9 KEY_BITS=96 UPLINK=2; do
    expect "lint_stream refuses $bad" refuses lint_stream "--$bad" "${bad%=*}"
done
expect 'a core can depend on tagkey' run lint user
expect 'that core can ask for clock gates' gates gated
expect 'so can its command line' gates lint --TK_GATE_CLOCKS
for board; do
    expect "$board gets a bitstream" builds "$board"
done
expect "$1 gets one with the streaming tag" builds "$1" --FORM=1
expect 'and that tag is in it' grep -q g_stream "$work"/out/*.json
