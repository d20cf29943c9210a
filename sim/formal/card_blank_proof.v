// tk_card_core at the air, from any power-up state and under any pauses, memory and inputs.
//
// A blank card is tk_nfc, so all that is proved of that holds for it. If both pairings hold the
// same bits in the second clock of a reset, the card's load and samples are the tag's up to the
// end of the closing silence, for as long as it allows pairing and has found no key in its memory.
//
// From there until a reset, nothing that the card is told can silence it.
module card_blank_proof #(
    parameter integer QUIET   = 8,
    parameter integer STEERED = 0   // 1 counts the card up to its total, for covers and seeded faults
) (
    input wire        i_clk,
    input wire        i_reset,
    input wire        i_heard,
    input wire        i_random,
    input wire        i_allowed,
    input wire        i_erase,
    input wire        i_memory,
    input wire        i_mem_busy,
    input wire [15:0] i_dice
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [11:0] \card.pairing.air.stored , \tag.pairing.air.stored ;
  wire [153:0] \card.pairing.sum , \tag.pairing.sum ;
  wire [11:0] \card.pairing.total , \tag.pairing.total ;
  wire [1:0] \card.pairing.air.phase ;
  wire [4:0] \card.pairing.air.left , \tag.pairing.air.left ;
  wire [8:0] \card.pairing.air.timer ;
  wire [2:0] \card.life.job , \card.cipher.stage ;
`endif

  reg [1:0] started = 0;

  // Steered, the first reset is long enough to wipe both pairings. Then come symbols, most of them 0s.
  reg [7:0] gap = 0;
  reg wiped = 0;

  wire i_rst = !started[1] || (STEERED == 0 ? i_reset : !wiped);
  wire i_pause = STEERED == 0 ? i_heard : tag_has_key ? &i_dice[15:0] : &gap[5:0] && |i_dice[4:0];
  wire i_allow = i_allowed || STEERED != 0, i_mem_data = i_memory && STEERED == 0;
  wire o_load, o_whisper, o_sample, o_owned, o_enrolled, o_mem_read, o_mem_write, o_mem_data;
  wire tag_loads, tag_samples, tag_has_key;
  wire [9:0] o_mem_address;
  wire [127:0] tag_key;
  wire unused = ^{o_owned, o_enrolled, o_mem_read, o_mem_write, o_mem_data, o_mem_address, tag_key,
                  o_whisper, fresh, symbol, settled, turn};

  tk_card_core #(.QUIET(QUIET)) card (.*);
  tk_nfc #(.KEY_BITS(128), .QUIET(QUIET)) tag (
      i_clk, i_rst, i_pause, i_random, tag_samples, tag_loads, tag_key, tag_has_key);

  // ---- A blank card ----

  `define STATE(p) {p.air.calm, p.air.pause, p.air.fresh, p.air.left, p.air.stored, p.sum, p.total, \
                    p.parity, p.passed, p.o_key_valid, p.awake, p.draw, p.zero}
  wire same = `STATE(card.pairing) == `STATE(tag.pairing);
  `undef STATE

  reg was_reset, blank = 0;
  wire accepted = card.pairing.o_key_valid, has_air = card.free;
  wire compared = blank && !has_air;

  always @(posedge i_clk) begin
    started <= {started[0], 1'b1};
    {gap, wiped} <= {gap + 8'd1, wiped || &gap};
    was_reset <= i_rst;
    blank <= i_allow && (compared || (started[0] && was_reset && i_rst && same));
  end

  // ---- A card that has accepted ----

  wire paused, fresh, symbol, settled, bit_ends, turn;
  wire [6:0] age;
  wire [15:0] at;

  nfc_air_monitor air (
      .*,
      .i_deaf(card.pairing.air.i_deaf),
      .i_registers({card.pairing.air.calm, card.pairing.air.pause, card.pairing.air.fresh,
                    card.pairing.air.phase, card.pairing.air.left, card.pairing.air.timer}));

  // The first turn after a pause ends its 11th bit time, and the next comes 511 later.
  localparam [9:0] MOST_SILENT = 11 + 511;

  reg loaded;  // in this bit time
  reg [9:0] silent;  // bit times that have ended since the last pause or use of the load switch
  reg listening;  // it has accepted, and its closing silence is over

  always @(posedge i_clk) begin
    listening <= !i_rst && accepted && has_air;
    loaded <= !bit_ends && (loaded || card.pairing_loads);
    silent <= paused || !has_air || loaded || card.pairing_loads ? 0 : silent + 10'(bit_ends);
  end

  wire candidate = accepted && has_air && !card.loaded;
  wire [9:0] to_turn = 511 - 10'(at[15:7]);  // bit times that end up to the next turn
  wire skips_turn = card.pairing.draw || card.pairing.zero;

  always @* begin
    lemma_started : assert (started != 2'b10 && (started == 2'b11 || !blank));
    if (started == 2'b01) lemma_first_reset : assert (was_reset);
    if (started[0]) begin
      if (compared) blank_card_is_the_tag : assert ({o_load, o_sample} == {tag_loads, tag_samples});
      accepted_as_the_tag_does : cover (compared && accepted);
      if (compared) lemma_same : assert (same);
      if (was_reset) lemma_reset : assert (!accepted && !card.pairing.awake && !card.loaded);
      if (!has_air)
        lemma_asleep : assert (!card.type_a.frames.receiving && !card.replying && !card.type_a.frames.loud &&
                               !card.life.keep && card.cipher.stage == 0);
      if (!card.loaded && card.life.job == 1) lemma_loading : assert (card.life.pending);
      if (listening && !card.loaded) air_stays_its_own : assert (candidate);
    end
    if (started[1] && candidate) begin
      heard_until_reset : assert (silent <= MOST_SILENT && (o_load || !card.pairing_loads));
      if (card.pairing.sending)
        lemma_beacon : assert (!skips_turn && !card.pairing.parity && at[15:7] <= 9 && age == 127 &&
                               (loaded || at[6:0] == 0) && (at == 0 || silent == 0));
      if (!card.pairing.sending && !paused)
        lemma_silent : assert (11'(silent) + 11'(to_turn) + (skips_turn ? 511 : 0) <= 11'(MOST_SILENT));

      turn_left_to_a_reply : cover (silent > 511);
    end
  end
endmodule
