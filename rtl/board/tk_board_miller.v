// A reader's sender: modified Miller, as in ISO 14443 Type A at 106 kbit/s.
//
// A 1 has a pause in the middle of its bit time. A 0 has one at the start, unless it
// follows a 1. A frame is a 0, the data, and another 0.
//
// i_valid starts a frame. o_take then takes i_bit at the start of each bit time, and
// the frame ends at the first one that finds i_valid low.
module tk_board_miller (
    input  wire       i_clk,
    input  wire [6:0] i_cycle,  // counts the 128 clocks of a bit time, for ever
    input  wire       i_valid,
    input  wire       i_bit,
    output wire       o_take,
    output reg        o_busy,
    output reg        o_pause   // 32 clocks; the standard allows 28 to 40
);
  reg closing;  // this is the frame's last 0
  reg one, after_one;

  initial {o_busy, o_pause, closing, one, after_one} = 0;

  wire bit_ends = &i_cycle;
  wire first_quarter = i_cycle[6:5] == 2'd0, third_quarter = i_cycle[6:5] == 2'd2;
  wire wants_data = o_busy & ~closing;

  assign o_take = bit_ends & wants_data & i_valid;

  always @(posedge i_clk) begin
    if (bit_ends) begin
      o_busy <= o_busy ? ~closing : i_valid;
      closing <= wants_data & ~i_valid;
      {after_one, one} <= {one, o_take & i_bit};
    end
    o_pause <= o_busy & (one ? third_quarter : first_quarter & ~after_one);
  end
endmodule
