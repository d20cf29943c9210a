// Serial transmitter: 8 data bits, no parity, 1 stop bit.
//
// A rising edge with i_valid and o_ready high takes i_byte. The line is idle
// from power-up, so that the host sees no stray start bit.
module tk_uart_tx #(
    parameter integer CLOCKS_PER_BIT = 12,
    parameter [0:0]   AND_A_HALF     = 0    // 1 makes every other bit a clock longer
) (
    input  wire       i_clk,
    input  wire       i_valid,
    input  wire [7:0] i_byte,
    output wire       o_ready,
    output wire       o_line
);
  localparam integer BITS = $clog2(AND_A_HALF ? CLOCKS_PER_BIT + 1 : CLOCKS_PER_BIT);
  localparam integer WHOLE = CLOCKS_PER_BIT - 1;

  reg [BITS-1:0] delay;
  reg [3:0] left;
  reg [8:0] low;  // inverted, because an FPGA's registers start at 0

  wire [BITS-1:0] whole = AND_A_HALF && !left[0] ? CLOCKS_PER_BIT[BITS-1:0] : WHOLE[BITS-1:0];

  initial {left, low} = 0;

  always @(posedge i_clk) begin
    delay <= o_ready || delay == 0 ? whole : delay - 1'b1;
    if (o_ready) begin
      if (i_valid) {left, low} <= {4'd10, ~i_byte, 1'b1};
    end else if (delay == 0) {left, low} <= {left - 1'b1, low >> 1};
  end

  assign o_ready = left == 0;
  assign o_line  = ~low[0];
endmodule
