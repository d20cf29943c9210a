// Where a streaming tag should stand, by docs/protocol-stream.md, from the slots
// that it has taken since reset. It stops at the first fault, and at the end.
module stream_monitor #(
    parameter integer GROUP  = 4,
    parameter integer UPLINK = 0
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_slot,
    input  wire       i_rx,
    input  wire       i_tally_top,
    // The coming slot.
    output reg  [2:0] o_phase,
    output reg  [5:0] o_slot,       // counted from the start of its frame
    output reg  [3:0] o_group,      // and, when distilling, as a group and a slot in it
    output reg  [3:0] o_member,
    output wire       o_raw,
    output wire       o_reply,      // or answer
    output wire       o_vote1,
    output wire       o_vote2,
    output reg        o_previous,   // what the tag heard in the slot before
    // What has gone wrong.
    output reg        o_bad_vote,
    output reg        o_bad_count,
    output wire       o_alarmed
);
  `include "stream_names.vh"
  localparam integer GROUPS = GROUP == 1 ? 16 : GROUP == 2 ? 8 : GROUP <= 4 ? 4 : 2;

  function automatic [2:0] phase_after(input [2:0] now, input voted_next);
    case (now)
      HELLO, COUNT: phase_after = voted_next ? LOAD : DISTIL;
      LOAD: phase_after = voted_next ? ENDED : QUERY;
      default: phase_after = now + 3'(voted_next);
    endcase
  endfunction

  wire grouping = o_phase == DISTIL && UPLINK == 0;
  wire [5:0] length = grouping ? 6'(GROUPS * (GROUP + 1)) : o_phase == QUERY ? 17 : 16;
  wire body = o_slot < length;
  wire wanted = o_vote2 || o_slot[0] ? !o_previous : i_tally_top;  // of a count or a vote

  assign o_reply = body && (grouping ? o_member == 4'(GROUP) : o_slot == 16);
  assign o_raw = body && o_phase == DISTIL && !o_reply;
  assign o_vote1 = o_slot == length;
  assign o_vote2 = o_slot == length + 1;
  assign o_alarmed = o_bad_vote || (o_bad_count && !body);

  always @(posedge i_clk)
    if (i_rst) {o_phase, o_slot, o_group, o_member, o_bad_vote, o_bad_count} <= {HELLO, 16'd0};
    else if (i_slot && !o_alarmed && o_phase != ENDED) begin
      o_previous <= i_rx;
      if (!grouping || !body) {o_group, o_member} <= 0;
      else {o_group, o_member} <= o_reply ? {o_group + 4'd1, 4'd0} : {o_group, o_member + 4'd1};
      if (o_phase == COUNT && body && i_rx != wanted) o_bad_count <= 1;
      if (!o_vote2) o_slot <= o_slot + 1;
      else if (i_rx != wanted) o_bad_vote <= 1;
      else {o_phase, o_slot} <= {phase_after(o_phase, o_previous), 6'd0};
    end
endmodule
