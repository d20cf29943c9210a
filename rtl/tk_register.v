// A register that takes i_d on each rising edge with i_en high: by a clock
// enable, or under TK_GATE_CLOCKS by one clock gate for all its bits.
/* verilator lint_off TIMESCALEMOD */
module tk_register #(
    parameter integer WIDTH = 1
) (
    input  wire             i_clk,
    input  wire             i_en,
    input  wire [WIDTH-1:0] i_d,
    output wire [WIDTH-1:0] o_q
);
  reg [WIDTH-1:0] stored;

`ifdef TK_GATE_CLOCKS
  wire gated_clk;
`ifdef TK_SCAN
  wire i_scan_enable = 1'b0;  // synth/scan.ys makes it a port
`endif

  tk_clock_gate gate (
      .i_clk(i_clk),
      .i_en (i_en),
`ifdef TK_SCAN
      .i_scan_enable(i_scan_enable),
`endif
      .o_clk(gated_clk)
  );

  always @(posedge gated_clk) stored <= i_d;

  assign o_q = stored;
`else
  // An enable's multiplexer is smaller if it inverts what it loads. In a shift
  // register it can, when every other bit is stored inverted.
  localparam [2*WIDTH-1:0] INVERTED = {WIDTH{2'b01}};

  always @(posedge i_clk) if (i_en) stored <= i_d ^ INVERTED[WIDTH-1:0];

  assign o_q = stored ^ INVERTED[WIDTH-1:0];
`endif
endmodule
