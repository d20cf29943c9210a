// tk_board_desk at one board's pins. The first three parameters and TK_NO_BUTTON are as in
// tk_board_top, and TK_PLL_PAD as in tk_board_pll. The other two are tk_board_desk's.
// o_whisper is driven even without WHISPER: the coil would swing a floating pin past its rating.
module tk_board_desk_top #(
    parameter integer LEDS_LOW   = 0,
    parameter integer BUTTON_LOW = 0,
    parameter integer LEDS       = 5,
    parameter integer CARD       = 0,
    parameter integer WHISPER    = 0
) (
    input  wire            i_clk,      // 12 MHz
    input  wire            i_rx,
    output wire            o_tx,
`ifndef TK_NO_BUTTON
    input  wire            i_button,
`endif
    input  wire            i_pause,
    output wire            o_load,
    output wire            o_whisper,
    output wire [LEDS-1:0] o_leds
);
`ifdef TK_NO_BUTTON
  wire i_button = BUTTON_LOW[0];
`endif

  wire fast_clk, carrier, pause;
  wire [4:0] lit;

  tk_board_pll pll (
      .i_clk(i_clk),
      .o_clk(fast_clk)
  );

  tk_board_carrier divider (
      .i_clk    (fast_clk),
      .o_carrier(carrier)
  );

  // A plain input with a pull-up, so that a board with no front end sees no field. A pin
  // file could ask for that too, but icebox_vlog cannot read one that does.
  SB_IO #(
      .PIN_TYPE(6'b000001),
      .PULLUP  (1'b1)
  ) pause_pin (
      .PACKAGE_PIN(i_pause),
      .D_IN_0     (pause)
  );

  tk_board_desk #(
      .CARD   (CARD),
      .WHISPER(WHISPER)
  ) board (
      .i_clk    (carrier),
      .i_rx     (i_rx),
      .o_tx     (o_tx),
      .i_button (i_button ^ BUTTON_LOW[0]),
      .i_pause  (pause),
      .o_load   (o_load),
      .o_whisper(o_whisper),
      .o_leds   (lit)
  );

  assign o_leds = LEDS_LOW[LEDS-1:0] ^ {{LEDS - 5{1'b0}}, lit};
endmodule
