// A reader's receiver: Manchester on a subcarrier, as in ISO 14443 Type A at 106 kbit/s.
//
// The first clock with i_load high starts a frame, so nothing can pass for silence. From
// there each half of a bit time is loud if the load was on at all. A 1 is loud and then
// quiet, a 0 the other way round, and two quiet halves end the frame.
module tk_board_manchester (
    input  wire i_clk,
    input  wire i_listen,  // while it is low, all is forgotten
    input  wire i_load,    // synchronous
    output reg  o_heard,
    output reg  o_valid,   // one clock, after each bit, the start bit included
    output reg  o_bit,     // holds until the middle of the next
    output reg  o_over,
    output reg  o_sound    // no bit had two loud halves
);
  reg [6:0] cycle;
  reg loud;  // so far in this half

  wire running = o_heard & ~o_over;
  wire half_ends = running & &cycle[5:0];
  wire bit_ends = half_ends & cycle[6];

  // `cycle` and `loud` are both one clock behind i_load.
  always @(posedge i_clk) begin
    cycle <= running ? cycle + 1'b1 : 7'd0;
    loud  <= i_load | loud & running & ~half_ends;
    if (half_ends && !bit_ends) o_bit <= loud;
    o_valid <= i_listen & bit_ends & (o_bit | loud);
    o_heard <= i_listen & (o_heard | i_load);
    o_over  <= i_listen & (o_over | bit_ends & ~o_bit & ~loud);
    o_sound <= ~i_listen | o_sound & ~(bit_ends & o_bit & loud);
  end
endmodule
