// Eve on the wire between the board's reader and its tag. She fills one pause in each
// power-up of the tag: the first that starts while i_attack is high.
//
// She counts as caught only on all three pieces of evidence: she did fill a pause, the tag
// has no key, and the host's reader has seen the tag refuse.
module tk_board_eve (
    input  wire i_clk,
    input  wire i_attack,
    input  wire i_wakes,    // the tag starts afresh
    input  wire i_pause,
    output wire o_pause,
    input  wire i_has_key,
    input  wire i_refused,
    output reg  o_filled,
    output reg  o_caught
);
  reg filling;  // changes only between pauses, so she fills one whole or not at all

  initial {filling, o_filled, o_caught} = 0;

  assign o_pause = i_pause & ~filling;

  always @(posedge i_clk) begin
    if (!i_pause) filling <= i_attack & ~o_filled;
    o_filled <= ~i_wakes & (o_filled | i_pause & filling);
    o_caught <= ~i_wakes & (o_caught | i_refused & o_filled & ~i_has_key);
  end
endmodule
