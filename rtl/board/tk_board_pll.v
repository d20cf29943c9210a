// The iCE40's PLL, set to make 30 MHz of 12: 12 MHz x 80 / 32. A reader resets the
// tag long after the lock, so nothing waits for it.
// Define TK_PLL_PAD if the clock comes in on the PLL's own pin.
module tk_board_pll (
    input  wire i_clk,
    output wire o_clk
);
`ifdef TK_PLL_PAD
  SB_PLL40_PAD #(.DIVR(0), .DIVF(79), .DIVQ(5), .FILTER_RANGE(1)) pll (
      .PACKAGEPIN  (i_clk),
`else
  SB_PLL40_CORE #(.DIVR(0), .DIVF(79), .DIVQ(5), .FILTER_RANGE(1)) pll (
      .REFERENCECLK(i_clk),
`endif
      .RESETB      (1'b1),
      .BYPASS      (1'b0),
      .PLLOUTGLOBAL(o_clk)
  );
endmodule
