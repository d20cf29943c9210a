// Universal hash: a bit-serial multiply-accumulate in GF(2^WIDTH). It evaluates
// a polynomial at a secret point (the digest) and sums products of words (the
// key). Words pass highest bit first, one bit on each rising edge with i_step
// high, with any gap between steps. WIDTH steps in one mode do this, where m is
// the word on i_bit:
//
//   i_load i_chain i_drain
//     0       1       0     absorb    sum = sum x^WIDTH + (digest + m) point
//     0       1       1     fold      digest = sum, sum = 0; m must be 0
//     0       0       0     multiply  sum = sum x^WIDTH + m point
//     0       0       1     read      o_sum shows sum, then sum = 0; m must be 0
//     1       -       0     load      point = digest = m, sum = sum x^WIDTH
//     1       -       1     start     point = digest = m, sum = 0
//
// So start, then absorb and fold for each word, is Horner's rule. The digest
// starts at the point, not at 0, so that leading zeros and length count.
// Multiply and read keep the digest and show it on o_digest. A read from sum = 0
// with only the first bit of m set shows the point on o_point; one more read
// clears the sum again.
//
// Everything is undefined before the first start. i_load must settle in the
// first half of the clock (see tk_store) and fall right after a step.
/* verilator lint_off TIMESCALEMOD */
module tk_hash #(
    parameter integer WIDTH = 32  // 8, 16, 32 or 64
) (
    input  wire i_clk,
    input  wire i_step,
    input  wire i_load,
    input  wire i_chain,
    input  wire i_drain,
    input  wire i_bit,
    output wire o_sum,
    output wire o_digest,
    output wire o_point
);
  // The field polynomial, less its x^WIDTH term.
  localparam [63:0] POLYNOMIAL = WIDTH == 16 ? 64'h2b : WIDTH == 32 ? 64'h8d : 64'h1b;

  generate
    if (WIDTH != 8 && WIDTH != 16 && WIDTH != 32 && WIDTH != 64) begin : g_bad_width
      tk_error_hash_width_must_be_8_16_32_or_64 error ();
    end
  endgenerate

  wire [WIDTH-1:0] sum, digest, point;

  wire factor = ~i_load & (i_bit ^ (i_chain & ~i_drain & o_digest));
  wire overflow = ~i_drain & o_sum;
  wire [WIDTH-1:0] next_sum =
      (sum << 1) ^ ({WIDTH{overflow}} & POLYNOMIAL[WIDTH-1:0]) ^ ({WIDTH{factor}} & point);
  wire [WIDTH-1:0] next_digest = {digest[WIDTH-2:0], i_load ? i_bit : i_chain ? o_sum : o_digest};

  // Both shift on every step, so they share one clock gate.
  tk_register #(
      .WIDTH(2 * WIDTH)
  ) shifters (
      .i_clk(i_clk),
      .i_en (i_step),
      .i_d  ({next_sum, next_digest}),
      .o_q  ({sum, digest})
  );

  // The point never shifts: it is loaded through the digest and read through the sum.
  tk_store #(
      .WIDTH(WIDTH)
  ) store (
      .i_clk(i_clk),
      .i_en (i_load),
      .i_d  (next_digest),
      .o_q  (point)
  );

  assign o_sum = sum[WIDTH-1];
  assign o_digest = digest[WIDTH-1];
  assign o_point = next_sum[WIDTH-1];
endmodule
