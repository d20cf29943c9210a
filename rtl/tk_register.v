// A register that takes i_d on each rising edge with i_en high: by a clock
// enable, or under TK_GATE_CLOCKS by one clock gate for all its bits.
module tk_register #(
    parameter integer WIDTH = 1
) (
    input  wire             i_clk,
    input  wire             i_en,
    input  wire [WIDTH-1:0] i_d,
    output reg  [WIDTH-1:0] o_q
);
`ifdef TK_GATE_CLOCKS
  wire gated_clk;

  tk_clock_gate gate (
      .i_clk(i_clk),
      .i_en (i_en),
      .o_clk(gated_clk)
  );

  always @(posedge gated_clk) o_q <= i_d;
`else
  always @(posedge i_clk) if (i_en) o_q <= i_d;
`endif
endmodule
