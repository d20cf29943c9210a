#!/usr/bin/env bash
# Usage: trace_test.sh TAGKEY READER MAKE_TRACE
. sim/cli/user.sh
reader=$2 make_trace=$3
uplink=(--tag uplink --seed 1)

# Usage: rejects PATTERN FILE [OPTION]...   It says why, and prints nothing else.
rejects() {
    says 1 "cannot use the trace .*$1" "${command:-run}" --trace "$work/$2" "${@:3}" </dev/null &&
        [ ! -s "$work/out" ]
}

# Usage: reads_true FILE [OPTION]...   It gives the figures of true.cs16, and no warning.
reads_true() {
    gives 0 ".trace | del(.file) == $truth" run "${uplink[@]}" --trace "$work/$1" "${@:2}" &&
        ! grep warning "$work/err"
}

# Usage: warns PATTERN FILE
warns() {
    exits 1 "$tagkey" tag --tag uplink --trace "$work/$2" </dev/null && grep "^tagkey: .*$1" "$work/err"
}

# Usage: le BYTES NUMBER...
le() {
    local number i
    for number in "${@:2}"; do
        for ((i = 0; i < $1; i++)); do printf '%b' "\\x$(printf %02x $((number >> 8 * i & 255)))"; done
    done
}

# Usage: wav FORMAT CHANNELS BITS DATA_BYTES [CHUNK]   The header, with a chunk that SDR programs add.
wav() {
    printf RIFF && le 4 $(($4 + 54)) && printf 'WAVEfmt ' && le 4 16 && le 2 "$1" "$2"
    le 4 250000 $((250000 * $2 * $3 / 8)) && le 2 $(($2 * $3 / 8)) "$3"
    printf %s "${5:-auxi}" && le 4 10 && le 2 1 2 3 4 5 && printf data && le 4 "$4"
}

# Usage: sigmf NAME TYPE [MORE_JSON]
sigmf() {
    printf '{"global": {"core:description": "\\"core:datatype\\": \\"cu8\\"",\n"core:datatype" : "%s"%s}}' \
        "$2" "${3:-}" >"$1.sigmf-meta"
}

# The rates of white noise are those of Rayleigh's and Rice's laws, integrated numerically: at a mean
# of 0.2, 0.1561 on zeros and 0.2439 on ones; at 0.003, 0.00076 and 0.00524.
white='.trace | .samples == 30000 and (.rate_zeros - 0.1561 | fabs) < 0.005
    and (.rate_ones - 0.2439 | fabs) < 0.005 and (.rate_zeros + .rate_ones - 0.4 | fabs) < 0.002
    and (.correlation_zeros | fabs) < 0.02 and (.correlation_ones | fabs) < 0.02
    and .drift_zeros > 0.004 and .drift_zeros < 0.013 and .drift_ones < 0.015'
for file in cu8:0 CU8:40 cs8:0 Cs8:40 cs16:0 CS16:40 cf32:0 CF32:4000; do
    ending=${file%:*} offset=${file#*:}
    "$make_trace" "${ending,,}" white 30000 "$offset" >"$work/white.$ending"
    expect "white noise in .$ending, at an offset of $offset, has its known rates" \
        gives 1 "$white" run "${uplink[@]}" --channel-noise 0.2 --trace "$work/white.$ending"
done
trace=$work/long.cs16
"$make_trace" cs16 white 100000 0 >"$trace"

expect "the uplink pairs on a trace, whose mean error is --noise" gives 0 "$agreed"' and (.trace |
    (.rate_zeros - 0.00076 | fabs) < 0.0003 and (.rate_ones - 0.00524 | fabs) < 0.0003)
    and .trace.chips_used >= .raw_bits and .trace.chips_used < .slots / 5 and .trace.repeated == false' run "${uplink[@]}" --trace "$trace"
expect "the figures are printed" says 0 'ones: +error rate 0\.005.*correlation .*drift 0\.00' \
    run "${uplink[@]}" --trace "$trace"
expect "at --noise 0 nothing is wrong" gives 0 '.trace.rate_ones == 0 and .trace.correlation_ones == null' \
    run "${uplink[@]}" --noise 0 --trace "$trace"
expect "the downlink meets the envelope's skew" gives 1 "$no_key"' and (.reason | test("threshold.*noise"))
    and .drop_rate_ones > .drop_rate_zeros + 0.1' run --tag stream --seed 1 --trace "$work/white.cs16"
expect "and is warned of it" says 1 'true skew, 0\.04.*does not hold' run --tag stream --seed 1 --trace "$trace"
expect "--trace-clean takes chips for clean slots too" gives 0 '.trace.clean_slots and
    .trace.chips_used > .raw_bits + .leaked_bits * .up_repetition' run "${uplink[@]}" --trace "$trace" --trace-clean
expect "and too few of them go wrong" gives 0 'any(.abort_reasons[]; .reason | test("alarm"))' \
    lab "${uplink[@]}" --attack none --pairings 20 --trace "$trace" --trace-clean --up-noise 0
expect "the lab takes a trace" gives 0 '.agreed == 20 and .trace.chips_used > 20 * 500 and
    .trace.repeated == false' lab "${uplink[@]}" --attack listen --pairings 20 --trace "$trace"
expect "so does tag" serves uplink "${uplink[@]}" --trace "$trace"
expect "which prints the figures too" grep -q 'zeros: error rate 0\.000' "$work/err"

"$make_trace" cs8 held 20000 0 >"$work/held.cs8"
"$make_trace" cs8 stepped 20000 0 >"$work/stepped.cs8"
short="$work/it's \"short\".cs8"
"$make_trace" cs8 white 300 0 >"$short"
expect "doubled samples are correlated by a half" gives 1 '.trace | (.correlation_zeros - 0.5 | fabs) < 0.03
    and (.correlation_ones - 0.5 | fabs) < 0.03' run "${uplink[@]}" --channel-noise 0.2 --trace "$work/held.cs8"
expect "a step in the level is a drift" gives 1 '.trace.drift_zeros > 0.1' \
    run "${uplink[@]}" --channel-noise 0.2 --trace "$work/stepped.cs8"
expect "a short trace repeats" gives 0 '.trace | .repeated and .drift_zeros == null and
    (.file | endswith("\"short\".cs8"))' run "${uplink[@]}" --trace "$short"
expect "it is too short for the noise, and that is said" says 0 'too short or too coarse.*0.003' \
    run "${uplink[@]}" --trace "$short"
expect "the downlink is warned of correlation" says 1 'correlation, 0\.[45].*does not hold' \
    run --tag stream --seed 1 --trace "$work/held.cs8"
expect "run says that it repeats" says 0 'had to repeat' run "${uplink[@]}" --trace "$short"
expect "and lab" says 0 'had to repeat' lab "${uplink[@]}" --attack listen --pairings 2 --trace "$short"

for type in cu8 cs8 cs16 cf32 widened; do
    "$make_trace" $type bursts 20000 0 >"$work/true.$type"
done
(
    cd "$work" || exit
    for name in a.sc16 a.complex32s a.iq a.txt a.sigmf-data alone.sigmf-data cs16.{cu8,cs8,cf32}; do
        cp true.cs16 "$name"
    done
    for type in cu8 cs8 cf32; do
        for ending in cu8 cs8 cs16 cf32; do cp true.$type $type.$ending; done
    done
    dd if=true.cs16 of=big.sigmf-data conv=swab status=none && cp big.sigmf-data cs16_be.cs16
    { wav 1 2 16 80000 && cat true.cs16; } | tee a.wav >wav.cf32
    { wav 1 2 16 0 && cat true.cs16; } >unfinished.wav
    { wav 1 2 16 40000 kiwi && head -c 40000 true.cs16 && wav 1 2 16 40000 kiwi | tail -c +37 &&
        tail -c 40000 true.cs16; } >kiwi.wav
    { wav 1 2 8 60000 && cat white.cu8; } >cu8.wav
    { wav 3 2 32 240000 && cat white.cf32; } >cf32.wav
    { wav 1 1 16 80000 && cat true.cs16; } >mono.wav
    head -c 30 a.wav >cut.wav
    { head -c 400 white.cs16 && cat true.cs16 && head -c 40 white.cs16; } >inner.cs16
    { wav 1 2 16 80440 && cat inner.cs16; } >inner.wav
    { wav 1 2 16 0 && cat inner.cs16; } >unfinished-inner.wav
    { printf 'Made by a radio!' && cat true.cf32; } >header.cf32
    { head -c 400 white.cs16 && cat true.cs8; } >stale.cs8
    sigmf a ci16_le && sigmf big ci16_be && sigmf real ri16_le && sigmf odd cq7 && sigmf lost ci8
    sigmf two ci16_le ', "core:num_channels": 2'
    sigmf inner ci16_le ', "core:dataset": "inner.cs16", "core:trailing_bytes": 40},
        "captures": [{"core:header_bytes": 400}], "x": {'
    cp a.sigmf-meta upper.SIGMF-META && cp true.cs16 upper.SIGMF-DATA
    cp a.sigmf-meta mixed.Sigmf-Meta && cp true.cs16 mixed.sigmf-DATA
    # Characters of two, three and four bytes, and then those that JSON must escape.
    cp true.cs16 $'B\xc3\xbcro \xe2\x82\xac\xf0\x9f\x93\xa1 "\\\t.bin'
    sigmf escapes 'ci16\u005fle' ', "core:dataset": ".\/B\u00fcro \u20AC\ud83d\udce1 \"\\\t.bin"'
    sigmf half ci16_le ', "core:dataset": "\ud83d.bin"'
    sigmf nul ci16_le ', "core:dataset": "true.cs16\u0000.bin"'
    sed 's/: 400/: 4e2/; s/: 40}/: 40.0}/' inner.sigmf-meta >floats.sigmf-meta
    sed 's/: 400/: "400"/' inner.sigmf-meta >quoted.sigmf-meta
    sed 's/: 400/: 1,024/' inner.sigmf-meta >comma.sigmf-meta
    sed 's/\[{/[{}, {/' inner.sigmf-meta >later.sigmf-meta
    sed '$d' inner.sigmf-meta >cut.sigmf-meta
    iconv -t UTF-16 a.sigmf-meta >wide.sigmf-meta
    for length in 7ffff000 80000000 ffffffff; do
        { wav 1 2 16 $((16#$length)) && cat true.cs16; } >$length.wav
    done
    { wav 1 2 16 80004 && cat true.cs16; } >short.wav
    head -c -400 kiwi.wav >short-kiwi.wav
    cp true.widened widened.iq && cp true.widened widened.cs16
    gzip -n <long.cs16 | tail -c +100 | head -c 40000 >patternless.iq
    seq 10000 >text.dat
    tar cf a.sigmf a.sigmf-{meta,data}
    gzip <true.cu8 >packed.cu8
    touch empty.cu8
    head -c 4000 /dev/zero | tr '\0' '\177' >constant.cu8
    { head -c 4000 white.cf32 && printf '\0\0\300\177\0\0\0\0'; } >nan.cf32
    { head -c 4000 white.cf32 && printf '\0\0\0\0\0\0\200\377'; } >infinite.cf32
    head -c 4001 white.cu8 >cut.cu8 && head -c 4002 white.cs16 >cut.cs16 && head -c 4004 white.cf32 >cut.cf32
    cp true.cs16 huge.cs16 && truncate -s 5G huge.cs16
    # What is read of it ends at the NaN, which spares the time of surveying it all.
    tail -c 16 nan.cf32 >huge.cf32 && truncate -s 5G huge.cf32
    mkfifo pipe.cu8
)
truth=$("$tagkey" run "${uplink[@]}" --trace "$work/true.cs16" --json | $JQ -c '.trace | del(.file)')
while read -ra row; do
    expect "${row[*]} gives the true figures" reads_true "${row[@]}"
done <<'ROWS'
a.sc16
a.complex32s
a.iq
a.txt --trace-type cs16
cs16.cu8 --trace-type ci16_le
a.wav
wav.cf32
unfinished.wav
7ffff000.wav
80000000.wav
ffffffff.wav
short.wav --trace-samples 20000
kiwi.wav
upper.SIGMF-META
upper.SIGMF-DATA
mixed.Sigmf-Meta
mixed.sigmf-DATA
escapes.sigmf-meta
floats.sigmf-meta
quoted.sigmf-meta
unfinished-inner.wav --trace-start 100 --trace-samples 20000
a.sigmf-meta
a.sigmf-data
big.sigmf-meta
inner.sigmf-meta
alone.sigmf-data --trace-type cs16
inner.cs16 --trace-start 100 --trace-samples 20000
inner.wav --trace-start 100 --trace-samples 20000
huge.cs16 --trace-samples 20000
ROWS
# The 16 bits round each number a little, which can turn a few chips.
truth_of_cu8=$("$tagkey" run "${uplink[@]}" --trace "$work/true.cu8" --json | $JQ .trace.rate_ones)
reads_as_cu8() {
    gives 0 ".trace | .samples == 20000 and (.rate_ones - $truth_of_cu8 | fabs) < 0.0002" \
        run "${uplink[@]}" --trace "$work/$1" && ! grep warning "$work/err"
}
for file in widened.{iq,cs16}; do
    expect "$file, 8 bits stored in 16, gives the figures of the 8" reads_as_cu8 "$file"
done
for file in cu8.wav cf32.wav; do
    expect "$file has its known rates" gives 1 "$white" run "${uplink[@]}" --channel-noise 0.2 --trace "$work/$file"
done

for file in cu8.{cs8,cs16,cf32} cs8.{cu8,cs16,cf32} cs16.{cu8,cs8,cf32} cf32.{cu8,cs8,cs16} cs16_be.cs16; do
    expect "$file is known by its numbers" warns "give --trace-type ${file%.*}\$" "$file"
done
expect "a guessed type is told" warns 'read as cs16' a.iq
expect "a header that is read as samples" warns 'loud start: samples 0 to [01],.*header' header.cf32
expect "which is not taken for another type" test "$(grep -c warning "$work/err")" = 1
expect "a loud start" warns 'loud start: samples 0 to 19[0-9],.*errors' stale.cs8
expect "a huge file is cut at 256 MiB" warns 'using 33554432 of .* 671088640 samples' huge.cf32

for bad in empty.cu8:empty constant.cu8:constant {nan,infinite}.cf32:non-finite cut.{cu8,cs16,cf32}:truncated \
    a.txt:'unknown ending' pipe.cu8:'not a regular file' mono.wav:'two channels' cut.wav:"'data' chunk" \
    {a.sigmf,packed.cu8}:unpack real.sigmf-meta:'real numbers' odd.sigmf-meta:datatype \
    short{,-kiwi}.wav:truncated cut.sigmf-meta:truncated {half,nul}.sigmf-meta:escape wide.sigmf-meta:UTF-8 \
    comma.sigmf-meta:'header_bytes is not' later.sigmf-meta:'headers between' \
    patternless.iq:'nor its numbers tell' text.dat:'is text' \
    two.sigmf-meta:channels lost.sigmf-meta:'data: No such' alone.sigmf-data:'meta: No such'; do
    expect "${bad%%:*} is refused" rejects "${bad#*:}" "${bad%%:*}"
done
for command in lab tag run; do
    expect "$command refuses a missing file" rejects 'No such file' none.cu8
done
expect "an unknown type is refused" rejects 'must be cu8' true.cs16 --trace-type mp3
expect "so is one for a WAV file" rejects 'header that gives' a.wav --trace-type cu8
expect "a start past the end is refused" rejects 'past its end' true.cs16 --trace-start 20000
expect "so is a stretch" rejects 'past its end' true.cs16 --trace-start 1 --trace-samples 20000
expect "and one past the limit" rejects '256 MiB' huge.cs16 --trace-samples 67108865
expect "a trace has its own skew" refuses 'does not apply' run --trace "$trace" --channel-skew 0.01
expect "--trace-clean needs a trace" refuses 'needs --trace' run --trace-clean
