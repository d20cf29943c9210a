// tk_stream with the ports of tk_board_buffered.
module tk_board_stream #(
    parameter integer GROUP    = 4,
    parameter integer KEY_BITS = 64,
    parameter integer UPLINK   = 0
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_random,
    output wire       o_ready,
    input  wire       i_slot,
    input  wire       i_rx,
    output wire       o_tx,
    output wire       o_raw,
    output wire       o_querying,
    input  wire [5:0] i_pad_index,
    output reg        o_pad,
    output wire       o_key_valid,
    output wire       o_alarm
);
  wire [KEY_BITS-1:0] key;

  tk_stream #(
      .GROUP   (GROUP),
      .KEY_BITS(KEY_BITS),
      .UPLINK  (UPLINK)
  ) tag (
      .i_clk      (i_clk),
      .i_rst      (i_rst),
      .i_random   (i_random),
      .i_slot     (i_slot),
      .i_rx       (i_rx),
      .o_tx       (o_tx),
      .o_raw      (o_raw),
      .o_key      (key),
      .o_key_valid(o_key_valid),
      .o_alarm    (o_alarm)
  );

  wire [63:0] last_bits = key[63:0];
  wire unused = ^key;

  // No port shows a query. But while the tag distils, at most a reply and a vote
  // lie between two raw slots, so a fourth clean slot belongs to one.
  reg [4:0] were_raw;

  always @(posedge i_clk) begin
    o_pad <= last_bits[~i_pad_index];
    if (i_slot) were_raw <= {were_raw[3:0], o_raw};
    if (i_rst) were_raw <= 0;
  end

  assign o_querying = were_raw == 5'b10000 && !o_alarm;
  assign o_ready = 1'b1;
endmodule
