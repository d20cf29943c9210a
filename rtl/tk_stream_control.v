// The streaming tag's controller: where the pairing stands, and what each block
// does there. Every frame has 16 positions, and passes through these stages:
//
//   DATA -> VOTE1 -> VOTE2 -> DATA of the next frame
//    | ^
//    REPLY      after a group of raw slots, or after a query's mask
//
// Only the vote moves the phase (docs/protocol-stream.md). The two ends cost no
// state of their own: after a failed check the tag never leaves VOTE2, and in
// the phase ACCEPT it never leaves VOTE1.
/* verilator lint_off TIMESCALEMOD */
module tk_stream_control #(
    parameter integer GROUP  = 4,
    parameter integer UPLINK = 0
) (
    input  wire i_clk,
    input  wire i_rst,
    // The link and the key, as on tk_stream.
    input  wire i_random,
    input  wire i_slot,
    input  wire i_rx,
    output wire o_tx,
    output wire o_raw,
    output wire o_key_valid,
    output wire o_alarm,
    // To tk_accumulator and tk_tally
    output wire o_wipe,
    // The window
    output wire o_window_step,
    output wire o_window_bit,
    input  wire i_window_top,
    input  wire i_window_full,
    // tk_accumulator
    output wire o_sum_step,
    output wire o_sum_bit,
    input  wire i_sum_top,
    // tk_tally
    output wire o_tally_step,
    input  wire i_tally,
    // tk_parity
    output wire o_parity_clear,
    output wire o_parity_valid,
    output wire o_parity_bit,
    input  wire i_parity,
    // tk_compare, whose other input is i_rx
    output wire o_compare_clear,
    output wire o_compare_valid,
    output wire o_compare_expected,
    input  wire i_equal
);
  // The codes come from a search for the least area. The spare one counts as SEED, and where
  // only some phases matter, one bit tells them apart.
  localparam [2:0] HELLO = 3'd5, DISTIL = 3'd0, QUERY = 3'd4, SEED = 3'd1, COUNT = 3'd7;
  localparam [2:0] LOAD = 3'd6, ACCEPT = 3'd2, SPARE = 3'd3;
  localparam [1:0] DATA = 2'd3, REPLY = 2'd1, VOTE1 = 2'd2, VOTE2 = 2'd0;
  localparam DOWNLINK = UPLINK == 0;
  // A group takes a power of two of positions, and skips those past its last slot.
  localparam [3:0] IN_GROUP = (4'd1 << $clog2(GROUP)) - 4'd1, GROUP_END = GROUP[3:0] - 4'd1;

  wire [2:0] phase;
  wire [1:0] stage;
  wire [3:0] position;

  wire hello = phase == HELLO, distil = phase == DISTIL, load = phase == LOAD;
  wire query = phase == QUERY, count = phase == COUNT, accept = phase == ACCEPT;
  wire seed = ~phase[2] & phase[0];
  wire data = stage == DATA, reply = stage == REPLY;
  wire vote1 = stage == VOTE1, vote2 = stage == VOTE2, voting = vote1 | vote2;

  // ---- Next position, stage and phase ----

  wire grouping = DOWNLINK & distil;
  wire group_first = (position & IN_GROUP) == 0, group_last = (position & IN_GROUP) == GROUP_END;
  wire [3:0] skipped = position | (IN_GROUP & ~GROUP_END & {4{grouping & group_last}});
  wire last = &skipped;
  wire replying = data & ((grouping & group_last) | (query & last));
  // A slot that has a reply is counted when the reply ends.
  wire moving = ~voting & ~replying;

  wire voted_next = i_parity;
  wire vote_good = i_equal & (i_rx ^ i_parity);

  reg [2:0] next_phase;
  reg [1:0] next_stage;

  always @* begin
    case (phase)
      HELLO, COUNT: next_phase = voted_next ? LOAD : DISTIL;
      DISTIL: next_phase = voted_next ? QUERY : DISTIL;
      LOAD: next_phase = voted_next ? ACCEPT : QUERY;
      QUERY: next_phase = voted_next ? SEED : QUERY;
      SEED, SPARE: next_phase = voted_next ? COUNT : SEED;
      default: next_phase = phase;
    endcase
    if (vote2) next_stage = vote_good ? DATA : VOTE2;
    else if (vote1 & ~accept) next_stage = VOTE2;
    else if (accept) next_stage = VOTE1;
    else next_stage = replying ? REPLY : last ? VOTE1 : DATA;
  end

  wire [3:0] next_position = moving ? skipped + 4'd1 : position;

  tk_register #(
      .WIDTH(9)
  ) state (
      .i_clk(i_clk),
      .i_en (i_slot | i_rst),
      .i_d  (i_rst ? {HELLO, DATA, 4'd0} : {vote2 ? next_phase : phase, next_stage, next_position}),
      .o_q  ({phase, stage, position})
  );

  // ---- The link and the key ----

  wire raw_bit;  // for the window

  generate
    if (DOWNLINK) begin : g_down
      wire unused = i_random;

      assign raw_bit = i_parity;
    end else begin : g_up
      reg drawn;

      always @(posedge i_clk) if (i_slot) drawn <= i_random;

      assign raw_bit = drawn;
    end
  endgenerate

  wire keep = i_equal & ~i_window_full;
  wire answer = DOWNLINK & ~phase[2] ? keep : i_parity;  // distil, or query

  assign o_raw = data & distil;
  // A tag that has ended sends energy in every slot, so nobody can speak for it.
  assign o_tx = (voting & (accept | ~i_equal)) | (reply & answer) | (~DOWNLINK & o_raw & raw_bit);
  assign o_key_valid = accept & i_equal;
  assign o_alarm = voting & ~i_equal;
  assign o_wipe = hello;

  // ---- Window: fills, rotates under a mask, or is cleared to a lone 1 that marks its end ----

  assign o_window_step =
      i_slot & (grouping ? reply & keep : hello | count ? data | DOWNLINK : data & ~seed);
  // In hello and count; in load; in query; in distil.
  assign o_window_bit =
      phase[0] ? DOWNLINK & vote2 : phase[1] ? i_sum_top : phase[2] ? i_window_top : raw_bit;

  // ---- Accumulator and tally ----

  assign o_sum_step = i_slot & data & (hello | load | seed);
  assign o_sum_bit = seed & i_rx;
  assign o_tally_step = i_slot & (hello | (reply ? ~answer : ~o_raw & i_rx));

  // ---- Parity: of the window under a mask, or of just the slot before ----

  wire masking = query & data;

  assign o_parity_clear = i_slot & ~masking;
  assign o_parity_valid = i_slot;
  assign o_parity_bit = i_rx & (masking ? i_window_top : ~vote2);

  // ---- Comparator: a difference drops a group; anywhere else it is the alarm ----

  assign o_compare_clear = i_rst | (i_slot & reply);
  assign o_compare_valid = i_slot & (vote2 | (data & (count | (grouping & ~group_first))));
  // A group's slots must be alike. The second slot of a vote or of a count's pair must not.
  assign o_compare_expected = data & count & ~position[0] ? i_tally : i_parity ^ ~(grouping & data);
endmodule
