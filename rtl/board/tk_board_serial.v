// tk_board_link with its two UARTs. tk_board_link describes the payload's ports.
//
// The parameters are the UARTs'. The defaults give 1M baud from 13.56 MHz: a bit lasts 13.5 clocks,
// which is 0.4% short.
module tk_board_serial #(
    parameter integer CLOCKS_PER_BIT = 13,
    parameter [0:0]   AND_A_HALF     = 1
) (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_rx,       // asynchronous
    output wire        o_tx,
    output wire        o_line,     // i_rx, made synchronous
    output wire        o_valid,
    output wire [ 1:0] o_command,
    output wire [11:0] o_index,
    output wire        o_bit,
    input  wire        i_done,
    input  wire        i_answer
);
  reg [1:0] line;  // two registers, against metastability
  wire rx_valid, tx_valid, tx_ready;
  wire [7:0] rx_byte, tx_byte;

  initial line = 0;

  always @(posedge i_clk) line <= {line[0], i_rx};

  assign o_line = line[1];

  tk_uart_rx #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT),
      .AND_A_HALF    (AND_A_HALF)
  ) receiver (
      .i_clk  (i_clk),
      .i_rst  (i_rst),
      .i_line (o_line),
      .o_valid(rx_valid),
      .o_byte (rx_byte)
  );

  tk_uart_tx #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT),
      .AND_A_HALF    (AND_A_HALF)
  ) transmitter (
      .i_clk  (i_clk),
      .i_valid(tx_valid),
      .i_byte (tx_byte),
      .o_ready(tx_ready),
      .o_line (o_tx)
  );

  tk_board_link link (
      .i_clk     (i_clk),
      .i_rst     (i_rst),
      .i_rx_valid(rx_valid),
      .i_rx_byte (rx_byte),
      .o_tx_valid(tx_valid),
      .o_tx_byte (tx_byte),
      .i_tx_ready(tx_ready),
      .o_valid   (o_valid),
      .o_command (o_command),
      .o_index   (o_index),
      .o_bit     (o_bit),
      .i_done    (i_done),
      .i_answer  (i_answer)
  );
endmodule
