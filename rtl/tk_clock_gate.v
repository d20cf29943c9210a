// Latch-based clock gate, used only under TK_GATE_CLOCKS. Put your library's
// integrated clock-gating cell here.
//
// o_clk pulses on each rising edge of i_clk that i_en was high before.
module tk_clock_gate (
    input  wire i_clk,
    input  wire i_en,
    output wire o_clk
);
  reg enabled;

  /* verilator lint_off LATCH */
  always @* if (!i_clk) enabled = i_en;
  /* verilator lint_on LATCH */

  assign o_clk = i_clk & enabled;
endmodule
