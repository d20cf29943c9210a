// A register whose output nobody uses while it is being written. Under
// TK_GATE_CLOCKS that lets it be latches, a quarter smaller than flip-flops.
//
// It takes i_d on each rising edge with i_en high. o_q is undefined while i_en
// is high. The latches open while i_clk is low, so i_en must settle before the
// falling edge: drive it from registers.
/* verilator lint_off TIMESCALEMOD */
module tk_store #(
    parameter integer WIDTH = 1
) (
    input  wire             i_clk,
    input  wire             i_en,
    input  wire [WIDTH-1:0] i_d,
    output wire [WIDTH-1:0] o_q
);
`ifdef TK_GATE_CLOCKS
  wire closed = i_clk | ~i_en;
  reg [WIDTH-1:0] stored;

  /* verilator lint_off LATCH */
  always @* if (!closed) stored = i_d;
  /* verilator lint_on LATCH */

  assign o_q = stored;
`else
  tk_register #(
      .WIDTH(WIDTH)
  ) register (
      .i_clk(i_clk),
      .i_en (i_en),
      .i_d  (i_d),
      .o_q  (o_q)
  );
`endif
endmodule
