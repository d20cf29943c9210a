#!/usr/bin/env bash
# Each assertion has teeth: with one fault in a copy of the RTL, its proof fails and a trace from
# power-up breaks that very assertion.
set -uo pipefail
# shellcheck source=sim/formal/engine.sh
. sim/formal/engine.sh

caught() {
    local label=$1 file=$2 edit=$3
    rm -rf "$work/rtl" && mkdir "$work/rtl" && cp rtl/*.v "$work/rtl"
    sed -E "$edit" "rtl/$file" >"$work/rtl/$file"
    if cmp -s "rtl/$file" "$work/rtl/$file"; then
        echo "'$edit' no longer changes rtl/$file"
        return 1
    fi
    build broken "$work/rtl" "${harness[@]}" && ! proved && traced broken "$label"
}

# Usage: fault LABEL WHAT FILE SED_SCRIPT
fault() {
    expect "${1##*.} fails if $2" caught "$1" "$3" "$4"
    echo "${1##*.}" >>"$work/tried"
}

# Usage: miswired LABEL WHAT PORT EXPRESSION   The fault is on a port of a module in tk_tag.
miswired() {
    fault "$1" "$2" tk_tag.v "s/(\.$3 *)\((\w+)\)/\1($4)/"
}

# Usage: forced LABEL WHAT OUTPUT EXPRESSION   The fault is on an output of a controller.
forced() {
    fault "$1" "$2" "$control" "s/assign $3 =/assign $3 = $4/"
}

none_left_out() {
    ! cat sim/formal/*.v | tr -d '\n' | grep -Eo '\w+ : +assert' | sed 's/ .*//; /^lemma_/d' |
        grep -Fxvf "$work/tried"
}

harness=(parity_proof)
fault parity_is_the_xor 'i_valid is ignored' tk_parity.v 's/i_valid &//'

harness=(compare_proof)
fault equal_means_no_difference 'a raised bit passes' tk_compare.v 's/i_a \^ i_b/i_a \& ~i_b/'

harness=(berger_proof STEERED=1)
fault no_codeword_can_be_raised 'the check is as short as in the paper' tk_berger.v \
    's/(counted = )(.*);/\1(\2) \& (LENGTH - 1);/'
fault check_counts_the_zeros 'ones are counted' tk_berger.v 's/~i_bit/i_bit/'

harness=(hash_proof)
fault sum_meets_the_table 'the polynomial is wrong' tk_hash.v "s/'h1b/'h1d/"
fault digest_meets_the_table 'a fold keeps the digest' tk_hash.v 's/i_chain \? o_sum/1 ? o_digest/'
fault point_meets_the_table 'the point follows the digest' tk_hash.v 's/\(i_load\)/(i_step)/'

harness=(accumulator_proof)
fault sum_is_the_remainder 'the polynomial is wrong' tk_accumulator.v 's/ 74 / 13 /'
fault sixteen_steps_wipe 'a cut is missing' tk_accumulator.v "s/\{10\{16'h8000/{4{16'h8000/"

harness=(tally_proof STEERED=1)
fault bit_follows_the_protocol 'the wrong bit is shown' tk_tally.v 's/state\[WIDTH-1\]/state[0]/'
fault period_is_full 'the taps are wrong' tk_tally.v "s/8'h60/8'h50/"

control=tk_control.v
harness=(tag_proof W=8 M=256 STEERED=1)
forced r.key_only_after_verification 'the digest goes unchecked' o_compare_valid \
    'verify \& data ? 0 :'
forced r.key_only_after_verification "a seed's check goes unchecked" o_compare_valid \
    'seed \& check ? 0 :'
miswired r.key_only_after_verification 'the digest is a constant' i_hash_digest "1'b0"
fault r.key_bits_only_when_emitting 'the sum is on the port' tk_tag.v 's/o_key_shift &//'
forced r.failure_is_final 'silence clears the alarm' o_compare_clear 'ended \& ~i_rx ? 1 :'
forced r.success_is_final 'an ended tag goes on comparing' o_compare_valid 'ended ? 1 :'
forced r.ended_tag_sends_ones 'an ended tag is silent' o_tx 'ended ? 0 :'
miswired r.no_read_before_the_wipe 'the wipe stops early' i_address_last "1'b1"
forced r.closed_for_good 'a seed frame writes' o_ram_we 'seed ? 1 :'
forced r.bad_vote_raises_the_alarm 'a vote goes unchecked' o_compare_valid 'vote2 ? 0 :'
forced r.alarm_comes_in_time 'a bad vote is forgotten' o_compare_clear 'turn ? 1 :'
forced r.phases_follow_the_votes 'the vote is misread' o_parity_clear 'vote1 ? 0 :'
forced r.no_parity_after_closing 'a seed frame is answered' o_tx 'seed \& data ? i_ram_rdata :'
forced r.answers_are_parities 'a hop adds nothing' o_parity_valid 'query \& detour ? 0 :'

harness=(secrecy_proof W=8 M=256 STEERED=1)
forced identifier_hidden_until_closed 'the digest is sent' o_tx 'query \& data ? i_hash_digest :'
forced nothing_outlives_a_reset 'the old sum is kept' o_hash_drain 'hello ? 0 :'

control=tk_stream_control.v
harness=(stream_proof STEERED=1)
forced key_needs_every_vote 'the last vote goes unchecked' o_compare_clear 'load \& vote2 ? 1 :'
forced key_needs_every_vote 'any load gives the key' o_key_valid 'load ? 1 :'
forced faults_raise_the_alarm 'a count goes unchecked' o_compare_valid 'count \& data ? 0 :'
forced raised_slots_fail_the_count 'the count is not the tally' o_compare_expected \
    'count \& data \& ~position[0] ? i_rx :'
forced raised_slots_fail_the_count 'a raised 0 is taken for a 0' o_compare_valid \
    'count \& data \& i_rx ? 0 :'
forced alarm_excludes_the_key 'an alarm leaves the key valid' o_key_valid 'accept ? 1 :'
forced alarm_holds 'silence clears the alarm' o_compare_clear 'o_alarm \& ~i_rx ? 1 :'
forced key_valid_holds 'an ended tag goes on comparing' o_compare_valid 'accept ? 1 :'
forced refusal_raises_the_alarm 'the vote 11 passes' o_compare_clear 'vote2 \& i_rx ? 1 :'
forced frames_follow_the_votes 'the vote is misread' o_parity_clear 'vote1 ? 0 :'
forced ended_tag_keeps_sending 'an alarmed tag is silent' o_tx '~i_equal ? 0 :'
forced silent_out_of_turn 'a load sends the sum' o_tx 'load \& data ? i_sum_top :'

harness=(stream_wipe_proof STEERED=1)
forced key_shows_nothing_old 'the wipe is a step short' o_sum_step 'hello \& position == 0 ? 0 :'
forced link_shows_nothing_old 'the old sum is kept' o_sum_step 'hello ? 0 :'
forced link_shows_nothing_old 'the old window is kept' o_window_step 'hello ? 0 :'
forced link_shows_nothing_old 'the old tally is kept' o_tally_step 'hello ? 0 :'

expect 'every assertion has a fault above' none_left_out
