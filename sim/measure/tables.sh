#!/usr/bin/env bash
# Usage: tables.sh TAGKEY nfc|pairings|downlink-noise|uplink-noise|speed
# Prints a table of honest pairings.
# shellcheck disable=SC2016 # the backquotes are Markdown's, and the variables jq's
. sim/measure/lab.sh

nfc() {
    echo '| Options | Draws | Tries | Air seconds | No key |'
    echo '|---|--:|--:|--:|--:|'
    while read -ra row; do
        options=${row[*]:1}
        lab nfc --attack none --pairings "${row[@]}" | rows '.[] | ["'"${options:+\`$options\`}"'",
            (.mean_draws | fixed(1)), (.mean_tries | fixed(2)), (.mean_air_seconds | fixed(3)),
            "\(.pairings - .agreed) of \(.pairings)"]'
    done <<'EOF'
1000
1000 --eve-noise 0.2
1000 --eve-noise 0.01
1000 --eve-noise 0.005
1000 --quiet 8
1000 --quiet 8 --whisper
1000 --quiet 3 --whisper
1000 --key-bits 128
1000 --key-bits 128 --eve-noise 0.01
10000 --noise 0.0001
10000 --noise 0.0001 --eve-noise 0.2
1000 --noise 0.0005
EOF
}

pairings() {
    echo '| Form | Options | Slots | Chips | Seconds | Repetition | Tries | Round trips | No key |'
    echo '|---|---|--:|--:|--:|--:|--:|--:|--:|'
    while read -ra row; do
        options=${row[*]:2}
        lab "${row[0]}" --attack none --pairings "${row[@]:1}" | rows '.[] | (.pairings / .agreed) as $n |
            ["'"${row[0]^}"'", "'"${options:+\`$options\`}"'", (.mean_slots, .mean_chips | . * $n | round),
            (.mean_chips * $n / 128e3 | fixed(2)), "\(.down_repetition) / \(.up_repetition)",
            (.mean_tries * $n | fixed(2)), (.mean_round_trips * $n | round), "\(.pairings - .agreed) of \(.pairings)"]'
    done <<'EOF'
stream 10000
stream 1000 --down-noise 0
stream 1000 --passive
stream 1000 --key-bits 128
stream 1000 --skew 0.01
stream 200 --skew 0.01 --channel-skew -0.01
uplink 10000
uplink 10000 --down-noise 0
uplink 1000 --key-bits 128
buffered 1000
buffered 1000 --down-noise 0
buffered 1000 --passive
buffered 1000 --key-bits 128
buffered 300 --skew 0.01 --memory-bits 16384
buffered 300 --eve soft --memory-bits 16384
EOF
}

# Usage: agreement 'NOISE...' PAIRINGS 'FORM [OPTION]...'...
agreement() {
    echo "| True noise | ${1// / | } |"
    echo "|---|$(sed -E 's/[^ ]+ ?/--:|/g' <<<"$1")"
    for form in "${@:3}"; do
        read -ra options <<<"$form"
        for noise in $1; do lab "${options[@]}" --attack none --pairings "$2" --channel-noise "$noise"; done |
            rows '["`'"$form"'`", (.[] | .agreed / .pairings | percent)]'
    done
}

downlink-noise() {
    agreement '0.05 0.1 0.15 0.18 0.21 0.22 0.23 0.24' 200 stream buffered 'buffered --memory-bits 16384'
}

uplink-noise() {
    agreement '0 0.001 0.003 0.005 0.0075 0.01 0.015' 5000 uplink
}

# In processor time, on one thread. The lab's time includes its one plan.
speed() {
    local TIMEFORMAT='%3U %3S' form
    echo "| Form | Lab keys a second | Over the uplink's | Planning, ms |"
    echo '|---|--:|--:|--:|'
    while read -r form _; do
        { time "$tagkey" plan --json --tag "$form" >/dev/null; } 2>&1
        { time lab "$form" --attack none --pairings 5000 --threads 1; } 2>&1
        echo "\"$form\""
    done < <(grep '^[a-z]' synth/forms.txt) |
        rows '[_nwise(6) | {form: .[5], ms: (1000 * (.[0] + .[1])), keys: (.[2].agreed / (.[3] + .[4]))}]
            | map(select(.form == "uplink"))[0].keys as $uplink
            | .[] | [.form, (.keys | round), (.keys / $uplink | fixed(2)), (.ms | round)]'
}

"$2"
