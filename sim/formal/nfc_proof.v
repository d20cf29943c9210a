// What is proved of tk_nfc. It powers up in any state, the first clock is a reset,
// and all inputs are free. A reader makes the pauses i_sent, and Eve's energy i_fill
// takes away any clocks of them.
//
// The wipe is complete: syndrome_proof shows that the key register's wipe is,
// and its pins and all other outputs are those of a monitor that a reset clears.
//
// With STEERED the reader keeps to its rules, and each run has a mood, so that random
// simulation gets through a pairing. That is for covers and seeded faults only.
module nfc_proof #(
    parameter integer KEY_BITS = 64,
    parameter integer QUIET    = 8,
    parameter integer STEERED  = 0
) (
    input wire        i_clk,
    input wire        i_reset,
    input wire        i_sent,
    input wire        i_fill,
    input wire        i_random,
    input wire [15:0] i_dice
);
  wire i_rst, i_pause, o_sample, o_load, o_key_valid;
  wire [KEY_BITS-1:0] o_key;

  tk_nfc #(.KEY_BITS(KEY_BITS), .QUIET(QUIET)) tag (.*);

  `include "nfc_monitor.vh"

  // ---- What the reader has sent, which knows nothing of the tag or of Eve ----

  localparam [6:0] LONGEST_PAUSE = 52, LONG_GAP = 115;

  reg sent, sent_before;  // one clock late, as `paused` is
  reg [6:0] width, gap;  // of this pause; and of the carrier since the last, or before this one
  reg [12:0] told;  // its count: one for each pause, and one more if the gap before it was short
  reg unruly;  // a pause was too long, or it has sent past the total

  wire starts = sent && !sent_before, zero = gap < LONG_GAP;
  wire [12:0] worth = zero ? 2 : 1;

  // ---- How that compares with what the tag heard ----

  reg unheard;  // the reader's present pause has given no symbol yet
  reg altered;  // some pause gave no symbol, or the other one

  wire awaited = unheard || starts, hears = symbol && phase == PAIRING;

  always @(posedge i_clk) begin
    {sent, sent_before} <= {sends, sent};
    width <= sent ? width + 7'(width < 127) : 0;
    if (!sent) gap <= sent_before ? 1 : gap + 7'(gap < 127);
    if (starts) told <= told + worth;
    if ((sent && width >= LONGEST_PAUSE) || (starts && told + worth > TOTAL)) unruly <= 1;
    unheard <= sent && awaited && !hears;
    if ((unheard && !sent) || (hears && fresh != zero)) altered <= 1;
    if (i_rst || just_reset) {sent_before, width, gap, told, unruly, unheard, altered} <= 0;
  end

  // ---- The rules ----

  reg [1:0] started = 0;
  reg just_reset, had_key;
  reg [KEY_BITS-1:0] old_key;
  reg loaded;  // in this bit time
  reg [9:0] silent;  // whole bit times since the last pause, silence or use of the load switch

  always @(posedge i_clk) begin
    {started, just_reset} <= {started[0], 1'b1, i_rst};
    {had_key, old_key} <= {o_key_valid && !i_rst, o_key};
    loaded <= !bit_ends && (loaded || o_load);
    silent <= paused || quiet || loaded || o_load ? 0 : silent + 10'(bit_ends);
  end

  always @*
    if (started[0]) begin
      if (phase == OPENING)
        opening_wipes_the_key : assert (key_pins[1:0] == 2'b10 && (key_pins[2] || wiping == 0));
      if (phase == PAIRING)
        key_is_of_the_draws : assert (key_pins == {symbol || drawing, 1'b0, sample && i_random});
      key_needs_the_total_and_every_check : assert (o_key_valid == accepted);
      if (had_key) key_never_moves : assert (o_key_valid && o_key == old_key);
      if (!just_reset) begin  // a frame goes on for one clock of a reset
        air_is_of_this_pairing :
        assert ({o_sample, o_load} == {sample, sending && !at[3] && odd == at[6]});
        if (quiet) silences_are_silent : assert (!o_load);
        heard_in_every_period : assert (silent <= 511);
        if (!unruly && phase == PAIRING)
          energy_never_raises_the_tally : assert (tally_is_count && count <= told);
        if (!unruly && o_key_valid) key_needs_every_symbol : assert (told == TOTAL && !altered);
      end

      check_failed : cover (failed && count == TOTAL);
      energy_lowered_the_tally : cover (!unruly && told == TOTAL && age == 127 && count < told);
      key_given : cover (had_key && !unruly);
      reset_with_a_key : cover (had_key && i_rst);
      beacon_after_the_key : cover (phase == DONE && o_load);
    end

  // ---- Steering ----

  reg slow, overshoots, jammed, restless, checks, resting;

  wire due = sent ? i_dice[0] : !resting && !sent_before && gap > 52 && phase != OPENING &&
      (slow ? &i_dice[6:1] : i_dice[1]) && (told + worth <= TOTAL || overshoots);
  wire sends = STEERED == 0 ? i_sent : due;

  assign i_pause = sends && !(i_fill && (STEERED == 0 || (jammed && &i_dice[13:7])));
  assign i_rst = !started[0] || (i_reset && (STEERED == 0 || (restless && &i_dice[14:0])));

  always @(posedge i_clk) begin
    if (!started[0]) {slow, overshoots, jammed, restless, checks} <= i_dice[4:0];
    if (sent) resting <= told <= 1 || (checks && &i_dice[15:8]);
    else if (&i_dice[10:0]) resting <= 0;
  end

  `include "nfc_lemmas.vh"
endmodule
