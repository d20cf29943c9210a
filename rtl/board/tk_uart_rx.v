// Serial receiver: 8 data bits, no parity, 1 stop bit.
//
// i_line must be synchronous to i_clk. o_valid is high for one clock, in the
// middle of a good stop bit, and o_byte then holds for at least one bit time.
module tk_uart_rx #(
    parameter integer CLOCKS_PER_BIT = 12,
    parameter [0:0]   AND_A_HALF     = 0    // 1 makes every other bit a clock longer
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_line,
    output reg        o_valid,
    output reg  [7:0] o_byte
);
  localparam integer BITS = $clog2(AND_A_HALF ? CLOCKS_PER_BIT + 1 : CLOCKS_PER_BIT);
  localparam integer WHOLE = CLOCKS_PER_BIT - 1, HALF = CLOCKS_PER_BIT / 2 - 1;
  localparam [3:0] START = 4'd0, STOP = 4'd9;

  reg busy;
  reg [3:0] place;
  reg [BITS-1:0] delay;

  wire sample = busy & (delay == 0);
  wire [BITS-1:0] whole = AND_A_HALF && !place[0] ? CLOCKS_PER_BIT[BITS-1:0] : WHOLE[BITS-1:0];

  always @(posedge i_clk) begin
    delay <= !busy ? HALF[BITS-1:0] : sample ? whole : delay - 1'b1;
    if (!busy) place <= START;
    else if (sample) place <= place + 1'b1;
    if (sample && place != START && place != STOP) o_byte <= {i_line, o_byte[7:1]};
    o_valid <= ~i_rst & sample & (place == STOP) & i_line;

    // A start bit that is over by its middle was a glitch.
    if (!busy) busy <= ~i_line;
    else if (sample && (place == STOP || (place == START && i_line))) busy <= 1'b0;
    if (i_rst) busy <= 1'b0;
  end
endmodule
