// The protocol's digest, from the bits of the point and of the words to hash.
// Each word gives digest = (digest + m) K, multiplied out highest bit first.
module digest_monitor #(
    parameter integer W = 32
) (
    input  wire         i_clk,
    input  wire         i_rst,
    input  wire         i_draw,  // i_bit is the next bit of the point
    input  wire         i_hash,  // i_bit is the next bit of a word
    input  wire         i_bit,
    output reg  [W-1:0] o_point,
    output reg  [W-1:0] o_digest
);
  `include "protocol_names.vh"

  reg [BITS-1:0] taken;
  reg [W-1:0] product;

  wire [W-1:0] drawn = {o_point[W-2:0], i_bit};
  wire [W-1:0] next_product = times_x(product) ^ (o_digest[~taken] != i_bit ? o_point : 0);

  always @(posedge i_clk) begin
    if (i_draw) {o_point, o_digest} <= {drawn, drawn};
    if (i_hash) {taken, product} <= {taken + 1'b1, next_product};
    if (i_hash && &taken) {o_digest, product} <= {next_product, W'(0)};
    if (i_rst) {taken, product} <= 0;
  end
endmodule
