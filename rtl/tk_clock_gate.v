// Latch-based clock gate, used only under TK_GATE_CLOCKS. Put your library's
// integrated clock-gating cell here.
//
// o_clk pulses on each rising edge of i_clk that i_en was high before.
//
// TK_SCAN adds the test pin of such a cell, which also opens the gate. It is
// tied low until a scan tool wires it up, so synthesis must keep this module.
/* verilator lint_off TIMESCALEMOD */
`ifdef TK_SCAN
(* keep_hierarchy *)
`endif
module tk_clock_gate (
    input  wire i_clk,
    input  wire i_en,
`ifdef TK_SCAN
    input  wire i_scan_enable,
`endif
    output wire o_clk
);
`ifdef TK_SCAN
  wire open = i_en | i_scan_enable;
`else
  wire open = i_en;
`endif
  reg enabled;

  /* verilator lint_off LATCH */
  always @* if (!i_clk) enabled = open;
  /* verilator lint_on LATCH */

  assign o_clk = i_clk & enabled;
endmodule
