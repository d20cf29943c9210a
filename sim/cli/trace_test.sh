#!/usr/bin/env bash
# Usage: trace_test.sh TAGKEY READER MAKE_TRACE
set -uo pipefail
# shellcheck source=sim/cli/user.sh
. sim/cli/user.sh
reader=$2 make_trace=$3
uplink=(--tag stream --uplink --seed 1)

# Usage: rejects PATTERN FILE   Every command says why, and prints nothing else.
rejects() {
    local command
    for command in run lab tag; do
        says 1 "cannot use the trace .*$1" "$command" --trace "$work/$2" </dev/null &&
            [ ! -s "$work/out" ] || return
    done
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

touch "$work/empty.cu8"
head -c 4000 /dev/zero | tr '\0' '\177' >"$work/constant.cu8"
{ head -c 4000 "$work/white.cf32" && printf '\0\0\300\177\0\0\0\0'; } >"$work/nan.cf32"
{ head -c 4000 "$work/white.cf32" && printf '\0\0\0\0\0\0\200\377'; } >"$work/infinite.cf32"
head -c 4001 "$work/white.cu8" >"$work/cut.cu8"
head -c 4002 "$trace" >"$work/cut.cs16"
head -c 4004 "$work/white.cf32" >"$work/cut.cf32"
cp "$work/white.cu8" "$work/white.wav"
truncate -s $((256 * 1024 * 1024 + 2)) "$work/large.cu8"
mkfifo "$work/pipe.cu8"
for bad in empty.cu8:empty constant.cu8:constant {nan,infinite}.cf32:non-finite cut.{cu8,cs16,cf32}:truncated \
    white.wav:'unknown ending' large.cu8:'256 MiB' pipe.cu8:'not a regular file' none.cu8:'No such file'; do
    expect "${bad%:*} is refused" rejects "${bad#*:}" "${bad%:*}"
done
expect "a trace has its own skew" refuses 'does not apply' run --trace "$trace" --channel-skew 0.01
expect "--trace-clean needs a trace" refuses 'needs --trace' run --trace-clean
