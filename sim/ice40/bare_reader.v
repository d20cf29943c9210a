// The board's reader with no tag, so that reader_bench.c can play one. It has the ports that
// wired.c expects: o_load is the reader's pause, and i_heard its receiver's input.
module bare_reader (
    input  wire       i_clk,
    input  wire       i_rx,
    output wire       o_tx,
    input  wire       i_pause,
    input  wire       i_heard,
    output wire       o_load,
    output wire [4:0] o_leds
);
  wire [11:0] index;
  wire [1:0] command;
  wire ready, unused_line, valid, payload_bit, done, answer;

  assign o_leds[4] = i_pause;

  tk_board_serial serial (
      .i_clk    (i_clk),
      .i_rst    (~ready),
      .i_rx     (i_rx),
      .o_tx     (o_tx),
      .o_line   (unused_line),
      .o_valid  (valid),
      .o_command(command),
      .o_index  (index),
      .o_bit    (payload_bit),
      .i_done   (done),
      .i_answer (answer)
  );

  tk_board_reader #(
      .HELLO({8'd64, 8'd8, 8'd0})
  ) reader (
      .i_clk      (i_clk),
      .o_ready    (ready),
      .i_valid    (valid),
      .i_command  (command),
      .i_index    (index),
      .i_bit      (payload_bit),
      .o_done     (done),
      .o_answer   (answer),
      .o_claim    (o_leds[0]),
      .o_field    (o_leds[1]),
      .o_eve      (o_leds[2]),
      .o_refused  (o_leds[3]),
      .i_news     (5'd0),
      .i_key      (64'd0),
      .i_key_valid(1'b0),
      .o_pause    (o_load),
      .i_load     (i_heard)
  );
endmodule
