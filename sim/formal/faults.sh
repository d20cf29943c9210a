#!/usr/bin/env bash
# Usage: faults.sh [HARNESS]...
# Each assertion has teeth: with one fault in a copy of the RTL, its proof fails and a run from
# power-up breaks that very assertion.
. sim/formal/engine.sh
chosen=" $* "

caught() {
    local label=$1 file=$2 edit=$3
    rm -rf "$work/rtl" && cp -R rtl "$work"
    sed -E "$edit" "rtl/$file" >"$work/rtl/$file"
    if cmp -s "rtl/$file" "$work/rtl/$file"; then
        echo "'$edit' no longer changes rtl/$file"
        return 1
    fi
    build broken "$work/rtl" "${harness[@]}" && ! proved && reachable broken "$label"
}

# Usage: fault LABEL WHAT FILE SED_SCRIPT
fault() {
    echo "$1" >>"$work/tried"
    [[ $chosen == '  ' || $chosen == *" ${harness[0]} "* ]] || return 0
    expect "$1 fails if $2" caught "$1" "$3" "$4"
}

# Usage: miswired LABEL WHAT PORT EXPRESSION   The fault is on a port of a module in tk_tag.
miswired() {
    fault "$1" "$2" tk_tag.v "s/(\.$3 *)\((\w+)\)/\1($4)/"
}

# Usage: forced LABEL WHAT OUTPUT EXPRESSION   The fault is on an output of a controller.
forced() {
    fault "$1" "$2" "$control" "s/assign $3 +=/assign $3 = $4/"
}

none_left_out() {
    ! cat sim/formal/*.v sim/formal/*.vh | tr -d '\n' | grep -Eo '\w+ : +assert' | sed 's/ .*//; /^lemma_/d' |
        grep -Fxvf "$work/tried"
}

harness=(syndrome_proof)
fault sum_holds_between_steps 'it always steps' tk_syndrome_core.v "s/\(i_step\)/(1'b1)/"
fault step_is_linear 'the input is ORed in' tk_syndrome_core.v 's/i_bit\}/i_bit | o_sum[9]}/'
fault wipe_leaves_nothing 'the cuts are missing' tk_syndrome_core.v 's/i_wipe & ~plain \?/0 ?/'

harness=(total_proof STEERED=1)
fault mark_comes_once_a_lap 'the lap is short' tk_total_core.v "s/12'h500/12'h600/"
fault later_comes_in_its_turn 'it comes at once' tk_total_core.v 's/assign o_later +=/& o_mark |/'

control=tk_nfc_air_core.v
harness=(nfc_air_proof STEERED=1)
forced a_pause_counts_once 'a split pause counts twice' o_symbol 'pause ? 1 :'
forced a_short_gap_is_a_zero 'a 0 is too short' o_fresh 'o_edge ? 0 :'
forced turns_are_on_the_grid 'each bit time is a turn' o_turn 'o_edge ? 1 :'
forced a_beacon_has_ten_bits 'a beacon has one' o_beacon 'o_edge ? 1 :'
forced load_is_manchester 'there is no subcarrier' o_load 'o_sending ? 1 :'
forced quarters_are_on_the_grid 'each clock ends a quarter' o_quarter '1 ? 1 :'
forced due_comes_first_at_1140 'each quarter is due' o_due 'quarter ? 1 :'

harness=(nfc_proof QUIET=1 STEERED=1)
forced energy_never_raises_the_tally 'a split pause counts twice' o_symbol 'pause ? 1 :'
forced silences_are_silent 'the load switch is stuck' o_load 'i_deaf ? 1 :'
forced heard_in_every_period 'the load switch is dead' o_load '1 ? 0 :'
control=tk_nfc_core.v
forced air_is_of_this_pairing 'a sample is taken at a turn' o_sample 'turn ? 1 :'
fault opening_wipes_the_key 'the old key is kept' tk_nfc_core.v "s/i_wipe +\(quiet\)/i_wipe(1'b0)/"
fault opening_wipes_the_key 'the wipe is one step' tk_nfc_core.v 's/\(wipe \| symbol/(symbol/'
fault key_is_of_the_draws 'the draws are left out' tk_nfc_core.v "s/i_bit +\(raw\)/i_bit(1'b0)/"
fault key_never_moves 'the closing wipes it' tk_nfc_core.v 's/\(hashing & /(quiet | &/; s/drawing\)\),/drawing))),/'
fault key_needs_the_total_and_every_check 'no check fails' tk_compare.v 's/i_a \^ i_b/0/'
fault key_needs_the_total_and_every_check 'the total is wrong' tk_total_core.v "s/12'h500/12'h600/"
fault key_needs_every_symbol 'the total is wrong' tk_total_core.v "s/12'h500/12'h600/"

harness=(card_simon_proof STEERED=1)
control=card/tk_card_simon.v
forced it_takes_its_stated_times 'it stops with the encryption' o_busy 'stage[1] ? 0 :'
fault key_follows_the_schedule 'a rotation wraps late' "$control" 's/j > 27/j > 28/'
fault block_follows_the_rounds 'a rotation wraps early' "$control" 's/j < 8/j < 7/'

harness=(card_type_a_proof STEERED=1)
control=card/tk_card_frames.v
fault replies_only_to_a_right_frame 'every frame gets a reply' "$control" 's/o_end & i_reply/o_end/'
forced silent_but_for_a_reply 'the load follows the subcarrier' o_load 'i_subcarrier ? 1 :'
control=card/tk_card_type_a.v
forced own_commands_are_whole 'any frame is accepted' o_accept 'o_end ? 1 :'
fault states_are_the_standards 'HLTA is forgotten' "$control" "s/halted <= 1'b1/halted <= 1'b0/"

harness=(card_life_proof STEERED=1)
control=card/tk_card_life.v
fault memory_is_left_in_peace 'busy is ignored' "$control" 's/asks = pending & ~i_mem_busy/asks = pending/'
fault public_bits_are_never_written 'the top address bit is missing' "$control" "s/\{working,/{1'b0,/"
fault key_changes_only_under_a_clear_flag 'the flag is not read back' "$control" 's/next_job = CLEARED/next_job = WRITE/'
fault flag_is_set_only_over_a_whole_key 'the key is not read back' "$control" 's/next_job = CHECK/next_job = SEAL/'
fault blank_card_takes_no_old_key 'the flag is ignored' "$control" 's/i_mem_data \? LOAD : IDLE/LOAD/'
forced owned_only_by_an_earlier_key 'KEEP raises it' o_owned 'kept ? 1 :'
forced enrolled_only_by_a_new_key 'any kept card shows it' o_enrolled 'kept ? 1 :'

harness=(card_core_proof STEERED=1)
fault frames_see_no_private_bit 'the last read of the key lingers' "$control" 's/asks & ~writing;/asks \& ~writing \& working;/'
fault writes_need_a_right_answer 'the answer is not compared' "$control" 's/ \| i_bit != i_block_bit//'
fault nonce_is_fresh 'the nonce is the old block' "$control" 's/nonce \? i_random : i_block_bit/i_block_bit/'
fault proof_is_no_answer 'every purpose is an order' "$control" "s/5'd0, nonce,/5'd0, 1'b1,/"

harness=(card_blank_proof QUIET=1 STEERED=1)
control=card/tk_card_core.v
fault blank_card_is_the_tag 'it answers each pause' "$control" 's/pairing_loads \| reply/symbol | &/'
fault heard_until_reset 'the beacons stop' "$control" 's/pairing_loads \| reply/pairing_loads \& ~free | reply/'
fault air_stays_its_own 'a pause starts a silence' tk_nfc_core.v 's/& ~i_skip & ~accept/& \& ~(yielding \& symbol)/'

harness=(whisper_proof)
control=tk_nfc_core.v
forced no_whisper_unless_asked 'every tag whispers' o_whisper 'load ? 1 :'
forced draws_are_only_whispered 'draws are loud too' o_load 'load ? 1 :'
forced beacons_are_only_loud 'beacons are whispered too' o_whisper 'WHISPER == 1 \&\& load ? 1 :'
forced nothing_else_changes 'a tag that whispers takes no samples' o_sample 'WHISPER == 1 ? 0 :'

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
forced key_only_after_verification 'the digest goes unchecked' o_compare_valid \
    'verify \& data ? 0 :'
forced key_only_after_verification "a seed's check goes unchecked" o_compare_valid \
    'seed \& check ? 0 :'
miswired key_only_after_verification 'the digest is a constant' i_hash_digest "1'b0"
fault key_bits_only_when_emitting 'the sum is on the port' tk_tag.v 's/o_key_shift &//'
forced failure_is_final 'silence clears the alarm' o_compare_clear 'ended \& ~i_rx ? 1 :'
forced success_is_final 'an ended tag goes on comparing' o_compare_valid 'ended ? 1 :'
forced ended_tag_sends_ones 'an ended tag is silent' o_tx 'ended ? 0 :'
miswired no_read_before_the_wipe 'the wipe stops early' i_address_last "1'b1"
forced closed_for_good 'a seed frame writes' o_ram_we 'seed ? 1 :'
forced bad_vote_raises_the_alarm 'a vote goes unchecked' o_compare_valid 'vote2 ? 0 :'
forced alarm_comes_in_time 'a bad vote is forgotten' o_compare_clear 'turn ? 1 :'
forced phases_follow_the_votes 'the vote is misread' o_parity_clear 'vote1 ? 0 :'
forced no_parity_after_closing 'a seed frame is answered' o_tx 'seed \& data ? i_ram_rdata :'
forced answers_are_parities 'a hop adds nothing' o_parity_valid 'query \& detour ? 0 :'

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
