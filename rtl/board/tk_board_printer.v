// Prints a key as sixteen hex digits and a line feed, at 115200 baud.
module tk_board_printer (
    input  wire        i_clk,    // 13.56 MHz
    input  wire        i_start,
    input  wire [63:0] i_key,
    input  wire        i_valid,  // once it falls, the remaining digits are ?
    output wire        o_tx
);
  localparam integer CLOCKS_PER_BIT = 118;  // 13.56 MHz over 115200, rounded
  localparam [4:0] CHARACTERS = 16 + 1;

  reg [4:0] left;  // characters
  wire ready;
  wire [67:0] digits = {i_key, 4'd0};  // the lowest is the line feed's place
  wire [3:0] digit = digits[{left - 5'd1, 2'd0}+:4];
  wire [7:0] hex = {4'd0, digit} + (digit < 4'd10 ? "0" : "a" - 8'd10);

  initial left = 0;

  always @(posedge i_clk)
    if (i_start) left <= CHARACTERS;
    else if (ready && left != 0) left <= left - 1'b1;

  tk_uart_tx #(
      .CLOCKS_PER_BIT(CLOCKS_PER_BIT)
  ) transmitter (
      .i_clk  (i_clk),
      .i_valid(left != 0),
      .i_byte (left == 1 ? "\n" : i_valid ? hex : "?"),
      .o_ready(ready),
      .o_line (o_tx)
  );
endmodule
