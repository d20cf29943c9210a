#!/usr/bin/env bash
# Usage: [AUTHOR=TEXT] [TT_TOP=NAME] [TT_SHUTTLE=TAG] project.sh FOLDER TAGKEY KEY_BITS QUIET
# Writes a Tiny Tapeout project. It leaves any other file in FOLDER alone, such as a git repository.
set -euo pipefail
export LC_ALL=C
. synth/design.sh
out=$1 tagkey=$2 bits=$3 quiet=$4 from=synth/tinytapeout name=${TT_TOP:-tt_um_tagkey}
# The default is the one in the template that this project follows.
shuttle=${TT_SHUTTLE:-ttsky26a}
[[ $name =~ ^tt_um_[A-Za-z0-9_]+$ ]] || { echo "TT_TOP must be a Verilog name that starts with tt_um_." >&2 && exit 2; }
[[ $shuttle =~ ^ttsky[a-z0-9]+$ ]] || { echo "TT_SHUTTLE must name a sky130 shuttle, such as ttsky26a." >&2 && exit 2; }
design enables-tt_um_tagkey
sources=("${files[@]:1}")

record=$(mktemp)
trap 'rm -f "$record"' EXIT
key=$("$tagkey" run --tag nfc --key-bits "$bits" --quiet "$quiet" --seed 1 --json --record "$record" | $JQ -r .reader_key) || key=
[[ $key =~ ^[0-9a-f]{$((bits / 4))}$ ]] ||
    { echo "$tagkey made no pairing for the bench, so nothing is written." >&2 && exit 1; }

# Usage: filled FILE   Prints that file of $from with the user's choices in it.
filled() {
    local spare_pin=''
    [ "$bits" = 128 ] || spare_pin='/ ui: /s/ key_byte3,/ ,/'
    sed -E "s/tt_um_tagkey/$name/; s/@SHUTTLE/@$shuttle/g; s/@KEY_BITS@/$bits/g; s/@QUIET@/$quiet/g
        s/(integer KEY_BITS *= )[0-9]+/\1$bits/; s/(integer QUIET *= )[0-9]+/\1$quiet/
        s/KEY = 0/KEY = $bits'h$key/; $spare_pin" "$from/$1"
}

mkdir -p "$out"/{src,docs,test,.github/workflows}
cp "${sources[@]}" $from/config.json "$out/src"
cp examples/nfc_player.v sim/source/tk_ring.v "$out/test"
filled tt_um_tagkey.v >"$out/src/project.v"
mv "$record" "$out/test/pairing.txt"
filled tb.v >"$out/test/tb.v"
cp $from/Makefile.test "$out/test/Makefile"
filled info.md >"$out/docs/info.md"
filled gds.yaml >"$out/.github/workflows/gds.yaml"
cp LICENSE "$out"

cat >"$out/info.yaml" <<END
project:
  title: "tagkey: key agreement for an NFC tag"
  author: $($JQ -n 'env.AUTHOR // "" | if . == "" then "The tagkey maintainers" else . end')
  description: "An NFC tag that agrees a key with a reader, with no shared secret"
  language: "Verilog"
  clock_hz: 13560000
  tiles: "1x1"
  top_module: "$name"
  source_files:
$(printf '    - "%s"\n' project.v "${sources[@]##*/}")
pinout:
$(awk -F '[:,] *' 'sub(/^  \/\/ u/, "u") { for (i = 0; i < 8; i++) printf "  %s[%d]: \"%s\"\n", $1, i, $(i + 2) }' "$out/src/project.v")
yaml_version: 6
END

echo "The tag has KEY_BITS = $bits and QUIET = $quiet, and the workflow is for the shuttle $shuttle."
[ -n "${TT_SHUTTLE:-}" ] || echo "Each shuttle needs its own: name the one that you submit to with TT_SHUTTLE=."
