// Berger encoder: the check bits of a word are the number of its zeros. Raising
// a data bit lowers that number and raising a check bit raises it, so no
// codeword can be raised into another.
//
// A rising edge with i_step high counts i_bit or, with i_check high, moves on to
// the next check bit. o_check shows the clog2(LENGTH + 1) check bits, lowest
// first. Stepping past the last of them leaves the block clear for the next
// word, as does one edge with i_clear high.
/* verilator lint_off TIMESCALEMOD */
module tk_berger #(
    parameter integer LENGTH = 32  // data bits in a word, at least 2
) (
    input  wire i_clk,
    input  wire i_clear,
    input  wire i_step,
    input  wire i_check,
    input  wire i_bit,
    output wire o_check
);
  // LENGTH + 1, because a word can have any number of zeros from 0 to LENGTH.
  localparam integer CHECK_BITS = $clog2(LENGTH + 1);

  generate
    if (LENGTH < 2) begin : g_bad_length
      tk_error_LENGTH_must_be_at_least_2 error ();
    end
  endgenerate

  wire [CHECK_BITS-1:0] zeros;
  wire [CHECK_BITS-1:0] counted = zeros + {{(CHECK_BITS - 1) {1'b0}}, ~i_bit};

  tk_register #(
      .WIDTH(CHECK_BITS)
  ) count (
      .i_clk(i_clk),
      .i_en (i_clear | i_step),
      .i_d  (i_clear ? {CHECK_BITS{1'b0}} : i_check ? zeros >> 1 : counted),
      .o_q  (zeros)
  );

  assign o_check = zeros[0];
endmodule
