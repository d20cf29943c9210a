// The NFC tag's pairing, with hooks for a design that goes on to use the key: its
// own frames can share the air interface, and its cipher the key register
// (docs/integration.md). tk_nfc is this with the hooks tied off, and describes the
// first group of ports. tk_card_core uses every hook.
/* verilator lint_off TIMESCALEMOD */
module tk_nfc_core #(
    parameter integer KEY_BITS = 64,  // 64 or 128
    parameter integer QUIET    = 8,   // the opening silence, 1 to 64 periods of 4.82 ms
    parameter integer LENDS    = 1,   // 0 ignores the four shift inputs, and saves gates and power
    parameter integer WHISPER  = 0    // 1 sends the draws on o_whisper, and needs a QUIET of 3
) (
    input  wire                i_clk,
    input  wire                i_rst,
    input  wire                i_pause,
    input  wire                i_random,
    output wire                o_sample,
    output wire                o_load,
    output wire [KEY_BITS-1:0] o_key,
    output reg                 o_key_valid,

    // Drives a second, weaker load switch, and is low unless WHISPER is 1. The reader must
    // then be told: one that does not expect whispers is unsafe (docs/security.md).
    output wire o_whisper,

    // Who has the air.
    input  wire i_allow,  // while it is low the tag goes on as ever, but does not accept
    input  wire i_skip,   // no pairing in this power-up; once high, it must stay so until a reset
    input  wire i_yield,  // tie it high to leave frames unanswered after the closing silence
    output wire o_free,   // the closing silence is over, or i_skip is high

    // The air's timing, as tk_nfc_air_core gives it.
    output wire       o_symbol,
    output wire       o_fresh,
    output wire       o_settled,
    output wire       o_quarter,
    output wire [1:0] o_phase,
    output wire       o_due,
    output wire       o_subcarrier,

    // While o_free is high, the key is a plain shift register. So are the flip-flops that
    // the pairing has done with, which are the hash's other 24 or 26 and the count's 11 or 12.
    // An edge with a shift input high moves one up, and takes its new bit 0.
    input  wire                                  i_key_shift,
    input  wire                                  i_key_bit,
    input  wire                                  i_spare_shift,
    input  wire                                  i_spare_bit,
    output wire [(KEY_BITS == 64 ? 35 : 38)-1:0] o_spare
);
  localparam integer SUM_BITS = KEY_BITS == 64 ? 88 : 154, LOW_BITS = SUM_BITS - KEY_BITS;
  localparam integer TOTAL_BITS = KEY_BITS == 64 ? 11 : 12;

  generate
    if (KEY_BITS != 64 && KEY_BITS != 128) begin : g_bad_key
      tk_error_KEY_BITS_must_be_64_or_128 error ();
    end
    if (QUIET < 1 || QUIET > 64) begin : g_bad_quiet
      tk_error_QUIET_must_be_from_1_to_64 error ();
    end
    if (WHISPER != 0 && WHISPER != 1) begin : g_bad_whisper
      tk_error_WHISPER_must_be_0_or_1 error ();
    end
    // The reader must hear 10 ms of silence, which is a little over two periods.
    if (WHISPER == 1 && QUIET < 3) begin : g_bad_whisper_quiet
      tk_error_QUIET_must_be_at_least_3_to_whisper error ();
    end
  endgenerate

  reg awake;  // in neither the opening nor the closing silence
  reg draw;  // the last symbol was a 1, and its draw is not over
  reg zero;  // there was a 0 since the last turn
  wire fresh, symbol, settled, bit_edge, turn, beacon_over, sending, load;
  wire mark, closed, parity, passed;
  wire [SUM_BITS-1:0] sum;
  wire [TOTAL_BITS-1:0] total;

  wire quiet = ~awake;
  wire opening = quiet & ~o_key_valid;
  wire drawing = bit_edge & sending & draw;
  wire raw = o_sample & i_random;

  // Both registers are wiped in the first 116 clocks after a reset, and then left unclocked.
  wire wipe = opening & fresh;
  wire silent_turn = quiet & turn;

  // A pairing changes its state only at the edges of the air's slow clock, so it runs on that,
  // clock gates and all. A design that borrows the registers may shift them on any clock.
  wire slow_clk;
  wire state_clk = LENDS != 0 ? i_clk : slow_clk;

  wire hashing = ~o_key_valid & ~i_skip;

  // The turn that follows a frame is left to the design's own reply. Every later one
  // still has its beacon: silence would let Eve pose as a tag that has just been reset.
  wire yielding = i_yield & o_key_valid;
  wire takes_turn = awake & ~(yielding & (draw | zero));

  assign o_sample = drawing & ~turn;
  assign o_free = i_skip | o_key_valid & awake;
  assign {o_symbol, o_fresh, o_settled} = {symbol, fresh, settled};

  // A beacon is all 1s, so the loud switch needs no data. `load & ~draw` would do in simulation,
  // but as a draw ends it could glitch with the last raw bit.
  wire beacon_load = sending & ~draw & o_subcarrier & ~o_phase[0];

  assign o_load    = WHISPER == 1 ? beacon_load : load;
  assign o_whisper = WHISPER == 1 && load && draw;

  tk_nfc_air_core air (
      .i_clk       (i_clk),
      .i_rst       (i_rst),
      .i_pause     (i_pause),
      .i_deaf      (quiet & ~i_skip),
      .i_send      (sending ? ~turn & (draw | ~beacon_over) : turn & takes_turn),
      .i_bit       (~parity),
      .o_fresh     (fresh),
      .o_symbol    (symbol),
      .o_settled   (settled),
      .o_edge      (bit_edge),
      .o_turn      (turn),
      .o_beacon    (beacon_over),
      .o_sending   (sending),
      .o_load      (load),
      .o_quarter   (o_quarter),
      .o_phase     (o_phase),
      .o_due       (o_due),
      .o_subcarrier(o_subcarrier),
      .o_slow_clk  (slow_clk),
      .i_hurry     (opening & ~i_skip)
  );

  tk_syndrome_core #(
      .WIDTH(SUM_BITS),
      .SPLIT(LENDS != 0 ? LOW_BITS : 0)
  ) syndrome_block (
      .i_clk       (state_clk),
      .i_step      (hashing & (wipe | symbol | drawing)),
      .i_wipe      (quiet),
      .i_bit       (raw),
      .o_sum       (sum),
      .i_plain     (~hashing),
      .i_low_shift (i_spare_shift),
      .i_low_bit   (i_spare_bit),
      .i_high_shift(i_key_shift),
      .i_high_bit  (i_key_bit)
  );

  // One for each pause, and one more for a 0. In a silence it counts the turns.
  wire count = symbol & fresh | settled;

  wire lends_total = LENDS != 0 && o_free;

  tk_total_core #(
      .WIDTH(TOTAL_BITS),
      .MARK (QUIET - 1),
      .LATER(3 * QUIET)
  ) total_block (
      .i_clk  (state_clk),
      .i_step (lends_total ? i_spare_shift : count | wipe | silent_turn),
      .i_wipe (wipe),
      .o_mark (mark),
      .o_later(closed),
      .i_plain(lends_total),
      .i_bit  (sum[LOW_BITS-1]),
      .o_state(total)
  );

  // Between frames of the reader's it holds the bit that the tag sends, inverted.
  tk_parity parity_block (
      .i_clk   (state_clk),
      .i_clear (turn | bit_edge & sending),
      .i_valid (1'b1),
      .i_bit   (symbol & (fresh | sum[SUM_BITS-1]) | raw),
      .o_parity(parity)
  );

  // A check must leave the parity 0. A request for a draw must have no 0 in it,
  // or an ordinary reader's polls would count up to the total.
  tk_compare compare_block (
      .i_clk  (state_clk),
      .i_clear(silent_turn),
      .i_valid(turn),
      .i_a    (draw ? zero : parity),
      .i_b    (1'b0),
      .o_equal(passed)
  );

  wire accept = settled & mark & passed & awake & ~o_key_valid & i_allow;

  // What was heard before a silence is forgotten by its end, or at once if it has no end.
  wire forget = silent_turn | quiet & i_skip;

  always @(posedge state_clk) begin
    o_key_valid <= ~i_rst & (o_key_valid | accept);
    awake       <= ~i_rst & ~i_skip & ~accept & (awake | turn & (o_key_valid ? closed : mark));
    draw        <= ~forget & (symbol ? ~fresh : draw & ~(turn & (drawing | yielding)));
    zero        <= symbol & fresh | zero & ~turn;
  end

  // The checks have told Eve of the low bits, so they are no part of the key.
  assign o_key   = sum[SUM_BITS-1:LOW_BITS];
  assign o_spare = {total, sum[LOW_BITS-1:0]};
endmodule
