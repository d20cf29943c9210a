// Follows docs/protocol.md from a tag's ports alone, slot by slot, and says what
// the tag must show there.
module protocol_monitor #(
    parameter integer W = 32
) (
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_slot,        // a slot ends on this edge
    input  wire i_rx,
    input  wire i_tx,
    input  wire i_random,
    input  wire i_read,        // i_rdata comes from a read
    input  wire i_rdata,
    output wire o_hello,
    output wire o_drawing,     // the slot takes a random bit
    output wire o_closed,      // the discussion is over: identify or later
    output wire o_raw,
    output wire o_replying,    // the slot is the reply to a group; if not,
    output wire o_tx,          // the tag must send this
    output wire o_emitting,
    output reg  o_bad_vote,    // since reset
    output reg  o_bad_check,
    output reg  o_bad_digest,
    output reg  o_verified,    // a whole verify frame has passed
    output wire o_accepted,
    output wire o_alarmed
);
  `include "protocol_names.vh"

  reg [2:0] phase, part;
  reg [BITS-1:0] position;
  reg [QUERY_BITS-1:0] in_query;
  reg [BITS:0] zeros;
  reg [2:0] order;
  reg next;  // the vote's first slot
  reg answer;  // the XOR of the bits read in this query
  wire [W-1:0] point, digest;

  wire body = part == BODY, check = part == CHECK;
  wire coded = phase == HELLO || phase >= IDENTIFY;
  wire answering = phase == QUERY && body && &in_query;
  wire [BITS-1:0] group_mask = BITS'({order, 1'b1});
  wire group_ends = o_raw && (position & group_mask) == group_mask;
  wire word_bit = o_replying || answering || phase == IDENTIFY ? i_tx : i_rx && !o_raw;
  wire word_moves = i_slot && (body || o_replying) && !group_ends;
  wire checked = part == VOTE2 || (check && phase != IDENTIFY) || (body && phase == VERIFY);
  wire right = part == VOTE2 ? !next : check ? zeros[0] : digest[~position];
  wire wrong = checked && i_rx != right;
  wire [2:0] next_phase = phase_after(phase, next);

  digest_monitor #(
      .W(W)
  ) hash (
      .i_clk   (i_clk),
      .i_rst   (i_rst),
      .i_draw  (i_slot && o_drawing),
      .i_hash  (phase == CONFIRM ? i_read : word_moves && !coded),
      .i_bit   (phase == HELLO ? i_random : phase == CONFIRM ? i_rdata : word_bit),
      .o_point (point),
      .o_digest(digest)
  );

  always @(posedge i_clk) begin
    if (i_read && phase == QUERY) answer <= answer ^ i_rdata;
    if (i_slot)
      case (part)
        BODY, REPLY:
        if (group_ends) part <= REPLY;
        else begin
          position <= position + 1;
          part <= !(&position) ? BODY : coded ? CHECK : VOTE1;
          if (coded && !word_bit) zeros <= zeros + 1;
          if (phase == HELLO) order <= {order[1:0], i_rx};
          if (phase == QUERY) in_query <= in_query + 1;
          if (answering) answer <= 0;
          if (wrong) o_bad_digest <= 1;
        end
        CHECK: begin
          zeros <= zeros >> 1;
          position <= position + 1;
          if (position == BITS'(BITS)) {part, position} <= {VOTE1, BITS'(0)};
          if (wrong) o_bad_check <= 1;
        end
        VOTE1: {part, next} <= {VOTE2, i_rx};
        VOTE2:
        if (wrong || o_bad_check || o_bad_digest) {part, o_bad_vote} <= {ALARMED, wrong};
        else if (phase == EMIT && next) part <= SILENCE;
        else begin
          {phase, part} <= {next_phase, first_part(next_phase)};
          if (phase == VERIFY) o_verified <= 1;
        end
        SILENCE: part <= ACCEPTED;
        default: ;
      endcase
    if (i_rst) begin
      {phase, part, position, in_query, zeros, answer} <= 0;
      {o_bad_vote, o_bad_check, o_bad_digest, o_verified} <= 0;
    end
  end

  assign o_hello = phase == HELLO;
  assign o_drawing = o_hello && body;
  assign o_closed = phase >= IDENTIFY;
  assign o_raw = phase == DISTIL && body;
  assign o_replying = part == REPLY;
  assign o_tx = o_accepted || o_alarmed || (answering && answer) ||
      (phase == IDENTIFY && (body ? point[~position] : check && zeros[0]));
  assign o_emitting = phase == EMIT && part == VOTE1;
  assign o_accepted = part == ACCEPTED;
  assign o_alarmed = part == ALARMED;
endmodule
