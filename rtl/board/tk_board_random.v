// The demo's emulated randomness: 32 fresh bits on every clock. NOT SECRET.
//
// This is the linear engine of Blackman and Vigna's xoroshiro64. It runs from
// power-up, is never reset, and takes in i_stir on every clock. The board stirs
// in its serial line, so the bits depend on all that the host has sent and on
// the very clock on which each edge of it arrived.
module tk_board_random (
    input  wire        i_clk,
    input  wire        i_stir,
    output reg  [31:0] o_bits
);
  reg  [31:0] hidden;
  wire [31:0] mixed = o_bits ^ hidden;

  initial {o_bits, hidden} = 0;

  always @(posedge i_clk) begin
    o_bits <= {o_bits[5:0], o_bits[31:6]} ^ mixed ^ (mixed << 9);
    hidden <= {mixed[18:0], mixed[31:20], mixed[19] ^ i_stir};
  end
endmodule
