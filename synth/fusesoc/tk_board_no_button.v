// tk_board for a board with no button: left as a port, that input would get some floating pin.
module tk_board_no_button (
    input  wire       i_clk,
    input  wire       i_rx,
    output wire       o_tx,
    output wire [4:0] o_leds
);
  tk_board board (
      .i_clk   (i_clk),
      .i_rx    (i_rx),
      .o_tx    (o_tx),
      .i_button(1'b0),
      .o_leds  (o_leds)
  );
endmodule
