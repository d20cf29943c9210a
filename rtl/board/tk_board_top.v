// tk_board with just the pins that one board has. LEDs past the fifth are driven
// off, since a pin that is left alone has a pull-up that makes its LED glow.
// Define TK_NO_BUTTON if there is no button: its port would get a floating pin.
module tk_board_top #(
    parameter integer CLOCK_MHZ  = 12,
    parameter integer LEDS_LOW   = 0,
    parameter integer BUTTON_LOW = 0,
    parameter integer LEDS       = 5,
    parameter integer FORM       = 0
) (
    input  wire            i_clk,
    input  wire            i_rx,
    output wire            o_tx,
`ifndef TK_NO_BUTTON
    input  wire            i_button,
`endif
    output wire [LEDS-1:0] o_leds
);
`ifdef TK_NO_BUTTON
  wire i_button = BUTTON_LOW[0];
`endif

  tk_board #(
      .CLOCK_MHZ (CLOCK_MHZ),
      .LEDS_LOW  (LEDS_LOW[4:0]),
      .BUTTON_LOW(BUTTON_LOW[0]),
      .FORM      (FORM)
  ) board (
      .i_clk   (i_clk),
      .i_rx    (i_rx),
      .o_tx    (o_tx),
      .i_button(i_button),
      .o_leds  (o_leds[4:0])
  );

  generate
    if (LEDS > 5) begin : g_spare
      assign o_leds[LEDS-1:5] = LEDS_LOW[LEDS-1:5];
    end
  endgenerate
endmodule
