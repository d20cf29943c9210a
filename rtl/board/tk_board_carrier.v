// The tag's clock. It toggles on 113 of every 125 edges of 30 MHz: 13.56 MHz on average.
module tk_board_carrier (
    input  wire i_clk,
    output reg  o_carrier
);
  reg [6:0] phase;

  initial {phase, o_carrier} = 0;

  always @(posedge i_clk)
    if (phase < 7'd12) phase <= phase + 7'd113;
    else {phase, o_carrier} <= {phase - 7'd12, ~o_carrier};
endmodule
