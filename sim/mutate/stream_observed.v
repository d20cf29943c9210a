// tk_stream as a design may see it: reset in the first clock, and the key only while it is valid.
// Every input is free in every clock.
module stream_observed (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_random,
    input  wire        i_slot,
    input  wire        i_rx,
    output wire [67:0] o_seen
);
  reg powered = 1'b0;

  wire tx, raw, key_valid, alarm;
  wire [63:0] key;

  always @(posedge i_clk) powered <= 1'b1;

  tk_stream tag (
      .i_clk      (i_clk),
      .i_rst      (i_rst | ~powered),
      .i_random   (i_random),
      .i_slot     (i_slot),
      .i_rx       (i_rx),
      .o_tx       (tx),
      .o_raw      (raw),
      .o_key      (key),
      .o_key_valid(key_valid),
      .o_alarm    (alarm)
  );

  assign o_seen = powered ? {tx, raw, key_valid, alarm, key_valid ? key : 64'd0} : 68'd0;
endmodule
