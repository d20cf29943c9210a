#!/usr/bin/env bash
# coil.awk against other formulas, and simulate.awk's measurements on waves whose answers are known.
. sim/tap.sh

# Usage: within SHARE EXPECTED 'AWK STATEMENTS THAT SET x'
within() {
    echo "BEGIN { $3; print x; exit !(x > $2 * (1 - $1) && x < $2 * (1 + $1)) }" >"$work/test.awk"
    awk -v folder=sim/front_end -v deck="$work/deck" -v ngspice="${spice:-}" \
        -f sim/front_end/coil.awk -f sim/front_end/simulate.awk -f "$work/test.awk"
}

for apart in 0.003 0.02 0.1; do
    expect "two circles $apart m apart agree with Neumann's integral" within 1e-6 1 "
        a = 0.01; b = 0.02; n = 200
        for (i = 0; i < n; i++) sum += (c = cos(2 * pi() * i / n)) / sqrt(a^2 + b^2 - 2 * a * b * c + $apart^2)
        x = circles(a, b, $apart) / (mu0() * a * b * pi() * sum / n)"
done
# Wheeler's formula is for a long sheet of current. Rosa's corrections make it one for round wire: a term
# for the wire's shape, with the current on its surface, and 0.308 for the spacing of 30 turns.
expect "a long coil agrees with Wheeler's and Rosa's formulas" within 0.005 1 '
    a = 0.01; n = 30; pitch = 0.55e-3; wire = 0.5e-3
    wind(coil, n, 2 * a, pitch, wire)
    sheet = mu0() * pi() * a^2 * n^2 / (n * pitch + 0.9 * a)
    x = inductance(coil) / (sheet - mu0() * a * n * (1.5 - log(2 * pitch / wire) + 0.308))'
expect 'distant coils couple as two dipoles' within 0.002 1 '
    wind_tag(one, 0); wind_reader(other)
    x = mutual(one, other, 1) / (mu0() * area(one) * area(other) / (2 * pi()))'
# Another program gave these.
expect '5 turns of 30 mm, touching, have 1.46 uH' within 0.01 1.46e-6 'wind(c, 5, 0.03, 0.55e-3, 0.5e-3); x = inductance(c)'
expect 'and 0.8 mm apart, 1.32 uH' within 0.01 1.32e-6 'wind(c, 5, 0.03, 0.8e-3, 0.5e-3); x = inductance(c)'

# Usage: fake 'AWK STATEMENTS THAT SET a AND b'   In place of ngspice: the first two probes at each cycle t.
fake() {
    printf '%s\n' "BEGIN { w = 2 * atan2(0, -1); for (n = 0; n < 280 * 40; n++) { t = n / 40; $1
        printf \"%d\t%.12e\t%.9f\t%.9f\t0\t0\t0\n\", n, t / 13.56e6, a, b } }" >"$work/fake.awk"
    printf '#!/bin/sh\nexec awk -f "%s"\n' "$work/fake.awk" >"$work/spice"
    chmod +x "$work/spice"
    spice=$work/spice
}

# The driver's pauses start at 48 and 200, and last 39. The second pulse has a glitch after it.
pulses='a = 3.3 * (t > 55 && t < 90 || t > 208 && t < 238 || t > 244 && t < 245)'
run='start_corner(1); coil_reader(16, 8); run_pauses("driver", 32)'
fake "$pulses"
expect 'the shortest pulse leaves gaps out' within 0.01 31 "$run; x = got[\"shortest\", 3]"
expect 'the longest takes glitches in' within 0.01 37 "$run; x = got[\"longest\", 1]"
expect 'so does the lag' within 0.01 6 "$run; x = got[\"lag\", 1]"
expect 'clean pulses are no false pause' within 0.01 1 "$run; x = !got[\"false\", 1] && !got[\"asleep\", 1]"
fake "$pulses + (t > 170 && t < 171) + (t > 44 && t < 45)"
expect '1 V in a reply is one, to the lowest threshold' within 0.01 1 "$run; x = got[\"false\", 1] && !got[\"false\", 2]"
expect '1 V before a pause is seen too' within 0.01 1 "$run; x = got[\"asleep\", 1]"

run='start_corner(1); coil_reader(16, 8); given["drive"] = given["loss"]; run_reply(0, 32)'
fake 'a = cos(w * t) + 0.01 * cos(w * t * 15 / 16); b = -0.01 * cos(w * t * 15 / 16)'
expect "opposed coils' moments subtract" within 0.005 1 "$run; x = got[\"moment\"] / (1e4 * (area(reader) - area(tag)))"
fake 'a = cos(w * t) * (1 + 0.02 * (t % 16 < 8))'
expect 'a step of 2% counts 3 dB less, for the worst phase' within 0.01 1.414 "$run; x = got[\"step\"]"

spice=true
expect 'a simulator that prints nothing fails' fails_with 'did not finish' within 1 1 "$run"
