// The tag's clock: 13.56 MHz on average, from 30 MHz. It must toggle 27.12 million times a second,
// which is on 113 of every 125 edges. `phase` spreads the other 12 evenly.
module tk_board_carrier (
    input  wire i_clk,
    output reg  o_carrier
);
  localparam [6:0] TOGGLES = 113, RESTS = 125 - TOGGLES;

  reg [6:0] phase;

  initial {phase, o_carrier} = 0;

  always @(posedge i_clk)
    if (phase < RESTS) phase <= phase + TOGGLES;
    else {phase, o_carrier} <= {phase - RESTS, ~o_carrier};
endmodule
