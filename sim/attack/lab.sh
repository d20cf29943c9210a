#!/usr/bin/env bash
# Usage: lab.sh TAGKEY SEED
# What the lab must find: no break inside the model, few honest aborts, forgery under its bound.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
tagkey=$1 seed=$2
echo "# seed $seed"

# Usage: lab JQ_CONDITION OPTION...
lab() {
    json_is "$1" "$tagkey" lab --json --seed "$seed" "${@:2}"
}

honest() {
    expect "at most 1% of honest pairings abort: ${*:-defaults}" \
        lab '.broken == 0 and .aborted <= .pairings / 100' --attack none --pairings 2000 "$@"
}

# Usage: same_on_threads N
same_on_threads() {
    local table=("$tagkey" lab --seed "$seed" --pairings 12)
    "${table[@]}" --threads 1 >"$work/one" && "${table[@]}" --threads "$1" | cmp - "$work/one"
}

expect "attacks break pairings only from outside the model" \
    lab '.attacks | length >= 15 and all((.broken > 0) == .outside_model)' --pairings 100
for attack in tamper swap-hash forge cut-short middle replay; do
    expect "$attack is always caught" lab '.aborted == 60' --attack $attack --pairings 60
done
# A flooded frame whose replies were all 1 anyway is not altered.
expect "flood is caught" lab '.aborted >= 58 and .broken == 0' --attack flood --pairings 60
for attack in inject-{blind,guided,doubt}; do
    for strength in 0.02 0.05 0.1 0.2 0.5 1; do
        expect "$attack at $strength leaves no key that Eve knows" \
            lab '.broken == 0' --attack "$attack" --strength $strength --pairings 40
    done
    expect "$attack on a quieter channel than declared leaves none either" \
        lab '.broken == 0' --attack "$attack" --channel-noise 0.185 --pairings 100
done
# The alarms alone are not enough: without the charge this attack now and then gets through.
doubt=(--attack inject-doubt --strength 1 --pairings 3000)
expect "inject-doubt can beat --passive" lab '.key_known > 0' "${doubt[@]}" --passive
expect "but not the default" lab '.broken == 0' "${doubt[@]}"
expect "overwrite is not even noticed" lab '.broken > 95' --attack overwrite --pairings 100

honest
honest --passive
honest --key-bits 128 --memory-bits 8192
honest --noise 0.1
expect "the plan foretells the slots" lab ".mean_slots / $("$tagkey" plan --json | $JQ .slots) |
    . > 0.95 and . < 1.05" --attack none --pairings 200

# Her polynomial has at most 48 roots among the identifiers.
expect "forgery at width 8 happens, no more often than its roots allow" \
    lab '.broken_interval[0] > 0.1 and .broken_interval[0] < 48 / 256' \
    --attack forge --hash-bits 8 --pairings 1000
for attack in forge tamper; do
    expect "$attack at width 16 stays under the stated bound" \
        lab '.broken_interval[1] < pow(2; .forgery_log2) and .forgery_log2 < -4' \
        --attack $attack --hash-bits 16 --pairings 1000
done
expect "the result does not depend on the threads" same_on_threads 5
