#!/usr/bin/env bash
# report.awk passes data just inside each limit of docs/front-end.md, and fails data just outside.
. sim/tap.sh

# Usage: report TABLE [COLUMN=VALUE]...   Judges the rows of $rows, with those columns of the last changed.
report() {
    awk -v changes="${*:2}" -v last="$(wc -l <<<"$rows")" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
        NR == last { for (n = split(changes, word, "[ =]"); n > 0; n -= 2) $column[word[n - 1]] = word[n] }
        { print }' <<<"$rows" |
        awk -v table="$1" -f sim/front_end/limits.awk -f sim/front_end/coil.awk -f sim/front_end/report.awk
}

# Usage: pulse_limits TABLE LAG
pulse_limits() {
    expect "$1: a circuit at the limits passes" report "$1" shortest=14 longest=48 lag="$2"
    expect "$1: a shorter pulse fails" fails_with 'too short' report "$1" shortest=13.9
    expect "$1: a longer one fails" fails_with 'too long' report "$1" longest=48.1
    expect "$1: more lag fails" fails_with "lag is over $2" report "$1" lag="$2.1"
    expect "$1: a false pause fails" fails_with 'with the field on' report "$1" false_pause=1
    expect "$1: a pin that rests high fails" fails_with 'with the field on' report "$1" may_sleep=1
}

rows='place coupling may_sleep sleeps false_pause shortest longest lag step
3 0.2 0 0 0 30 35 3 2
20 0.1 0 0 0 30 35 3 2'
pulse_limits window 5
expect 'a weak reply fails' fails_with 'too weak' report window step=1.9
expect 'a sweep that stops short fails' fails_with 'lacks an end' report window place=19
rows+=$'\n21 0.1 0 0 0 10 76 30 1'
expect 'outside the window, a long pulse may pass' report window
expect 'but not an unsafe one' fails_with unsafe report window longest=76.1

rows='field kind corner may_sleep false_pause shortest longest lag
2.5 slow 0 0 0 30 35 3
2.5 slow 1 0 0 30 35.4 3
2.5 slow 2 0 0 30 35 3'
pulse_limits shapes 10
expect 'the slowest fall is not claimed in a stronger field' report shapes field=2.6 shortest=5
expect 'a pulse that depends on the time step fails' fails_with 'time step' report shapes corner=1 longest=35.6

rows=$'kind place longest\nfar 45 76'
expect 'the longest safe pulse passes' report edge
expect 'a longer one fails' fails_with unsafe report edge longest=76.1

rows=$'volts R1 R2 R3\n25 0.125 0.125 0.125'
expect 'parts at their limits pass' report stress
expect 'a higher voltage fails' fails_with 'too high' report stress volts=25.1
for part in R1 R2 R3; do expect "a hotter $part fails" fails_with "$part is too hot" report stress $part=0.126; done

# A step of 0.666% of 1.5 V is 6.01 dB over 5 mV.
rows='what mm corner moment step harmonic baseband loud_moment base_moment base_harmonic base_baseband base_step base_here
window 3 1 9.99 0.666 1 1 1 100 1 1 1 1
fine 3 1 9.7 0.68 1 1 1 100 1 1 1 1
window 3 2 9.99 0.666 1 1 1 100 1 1 1 1'
expect 'a whisper at the limits passes' report whisper
expect 'a louder one fails' fails_with 'too loud' report whisper moment=10.01
expect 'a fainter one fails' fails_with 'too faint' report whisper step=0.664
expect 'a moment that depends on the time step fails' fails_with 'time step' report whisper what=fine moment=9.6
expect 'so does such a margin' fails_with 'time step' report whisper what=fine step=0.7

rows='place'
expect 'a sweep with no rows fails' fails_with 'no data' report window
