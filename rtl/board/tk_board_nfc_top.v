// tk_board_nfc at one board's pins, with the PLL that makes 30 MHz of 12.
// LEDS and LEDS_LOW are as in tk_board_top. Define TK_PLL_PAD if the clock comes
// in on the PLL's own pin.
module tk_board_nfc_top #(
    parameter integer LEDS_LOW = 0,
    parameter integer LEDS     = 5
) (
    input  wire            i_clk,
    input  wire            i_pause,
    output wire            o_load,
    output wire            o_tx,
    output wire [LEDS-1:0] o_leds
);
  wire fast_clk;
  wire [4:0] lit;

  tk_board_pll pll (
      .i_clk(i_clk),
      .o_clk(fast_clk)
  );

  tk_board_nfc board (
      .i_clk  (fast_clk),
      .i_pause(i_pause),
      .o_load (o_load),
      .o_tx   (o_tx),
      .o_leds (lit)
  );

  assign o_leds = LEDS_LOW[LEDS-1:0] ^ {{LEDS - 5{1'b0}}, lit};
endmodule
