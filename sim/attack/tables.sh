#!/usr/bin/env bash
# Usage: tables.sh TAGKEY nfc|card|whisper|all|forge|plant|skew|listener
# Prints a table of docs/attacks.md or docs/slots-attacks.md.
# shellcheck disable=SC2016 # the backquotes are Markdown's, and the variables jq's
. sim/measure/lab.sh

# A row for jq: the attack's line of $help, its outcome, and its lines of $flaws.
attack_row='.attack as $name
    | def about: [splits("\n") | capture("^  \($name) +(?<text>[^:(]*[^:( ])").text] | join(", ");
    ["`\($name)`: \(env.help | about)", (outcome | gsub(" "; "")),
        if .outside_model then "**outside**" else env.flaws | about end]'

# Usage: begin_attacks LAB_OPTION...   Prints the heading. Sets $help to the lab's, and $flaws to a line for
# each flaw that is tried with those options: its attack, and its name.
begin_attacks() {
    echo '| Attack | Agreed/aborted/broken | Beats the flaw |'
    echo '|---|--:|---|'
    help=$("$tagkey" help lab "$@")
    flaws=$(awk -v options="$*" '$1 == "flaw" { flaw = $2 }
        $1 == "wins" && index($0, options) { print " ", $4, flaw }' sim/attack/flaws.txt)
}

nfc() {
    begin_attacks --tag nfc
    lab nfc --pairings 200 | help=$help flaws=$flaws rows ".[].attacks[] | $attack_row"
}

# The attacks on the pairing come first, and are summed up in two rows.
card() {
    begin_attacks --tag nfc --card
    lab nfc --card --pairings 20 | help=$help flaws=$flaws rows '.[].attacks
        | (map(.attack) | index("wake-blank")) as $own
        | (.[:$own] | group_by(.outside_model)[] | ["On the pairing: the \(length) that are \(if .[0].outside_model
                then "**outside**" else "inside" end) the model",
            ([map(.agreed), map(.aborted), map(.broken)] | map(add | tostring) | join("/")), ""]),
          (.[$own:][] | '"$attack_row"')'
}

# A tag and a card that whisper, under the reader that expects it and the one that does not.
whisper() {
    echo '| Agreed/aborted/broken | Tag, `--whisper` | Card, `--whisper` | Tag, `--true-whisper` | Card, `--true-whisper` |'
    echo '|---|--:|--:|--:|--:|'
    for flag in --whisper --true-whisper; do
        lab nfc $flag --quiet 8 --pairings 20
        lab nfc $flag --quiet 8 --pairings 1 --card
    done | rows 'def sum: [map(.agreed), map(.aborted), map(.broken)] | map(add | tostring) | join("/");
        def row(name; chosen): [name] + map(.attacks | map(select(chosen)) | sum);
        row("`preload-draw`"; .attack == "preload-draw"),
        row("All others inside the model"; .attack != "preload-draw" and (.outside_model | not)),
        row("All **outside** it"; .outside_model)'
}

all() {
    echo '| Attack | Stream | Least | Uplink | Least | Buffered | Least |'
    echo '|---|--:|--:|--:|--:|--:|--:|'
    for form in stream uplink buffered; do lab $form --pairings 500; done |
        rows '. as $forms | [.[].attacks[]] | reduce .[] as $a ({}; .[$a.attack] = $a.outside_model)
            | to_entries | sort_by(.value)[] | .key as $name
            | ["`\($name)`" + (if .value then " (outside the model)" else "" end)]
            + [$forms[].attacks | map(select(.attack == $name))[0] | if . then outcome, least else "", "" end]'
}

forge() {
    echo '| `--hash-bits` | Forged | Her 48 roots allow | The stated bound |'
    echo '|--:|--:|--:|--:|'
    { lab buffered --attack forge --hash-bits 8 --pairings 2000 &&
        lab buffered --attack forge --hash-bits 16 --pairings 10000; } |
        rows '.[] | [.hash_bits, rate, (48 / pow(2; .hash_bits) | percent),
            (if .forgery_log2 < 0 then pow(2; .forgery_log2) | percent else "none" end)]'
}

plant() {
    echo '| Form | `--confirm-bits` | Pairings | Keys differ | The stated bound |'
    echo '|---|--:|--:|--:|--:|'
    { lab stream --attack plant --confirm-bits 4 --pairings 500 &&
        for bits in 4 6 8; do lab uplink --attack plant --confirm-bits $bits --pairings 2000; done; } |
        rows '.[] | [if .uplink then "uplink" else "stream" end, .confirm_bits, .pairings, rate,
            (pow(2; .mismatch_log2) | percent)]'
}

skew() {
    echo "| Form | Eve's noise | Key bits | True skew | Undeclared | Least | Declared | Least | Slots / chips, declared |"
    echo '|---|--:|--:|--:|--:|--:|--:|--:|--:|'
    for form in stream 'buffered --memory-bits 16384'; do
        for setting in '0.2 64 0.01' '0.2 64 0.03' '0.2 64 0.05' '0.38 128 0.07'; do
            [ "$form" = stream ] || setting=${setting/0.38/0.35}
            read -r eve_noise key_bits skew <<<"$setting"
            read -ra options <<<"$form --eve-noise $eve_noise --key-bits $key_bits --channel-skew $skew"
            for declared in 0 "$skew"; do
                lab "${options[@]}" --attack inject-skew --pairings 300 --skew "$declared"
            done | rows '[(.[0] | .tag, .eve_noise, .key_bits, .channel_skew), (.[] | outcome, least), (.[1] | time)]'
        done
    done
}

listener() {
    echo '| Form | Her lead | Her chip errors | Planned for `hard` | Least | Mean | Planned for her | Least | Slots / chips, planned for her |'
    echo '|---|--:|--:|--:|--:|--:|--:|--:|--:|'
    for form in stream 'buffered --memory-bits 16384'; do
        # Q(m 10^(dB / 20)), where Q(m) = 0.2.
        for setting in '0 0.2' '2 0.1447' '3 0.1173'; do
            read -r lead noise <<<"$setting"
            read -ra options <<<"$form --attack listen --pairings 300"
            { lab "${options[@]}" --true-eve soft --true-eve-noise "$noise" &&
                lab "${options[@]}" --eve soft --eve-noise "$noise"; } |
                rows '[(.[0] | .tag, "'"$lead"' dB", .true_eve_noise, outcome, least, (.mean_uncertainty | round)),
                    (.[1] | outcome, least, time)]'
        done
    done
}

"$2"
