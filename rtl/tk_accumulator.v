// The streaming tag's universal hash, which is also its key register: a
// bit-serial multiply-accumulate in GF(2^WIDTH).
//
// Each rising edge with i_step high does
//
//   sum = sum x + i_bit i_window
//
// so a seed of n bits, highest first, gives sum x^n + seed window. With i_wipe
// high, and i_bit low, the sum instead shifts in zeros at every sixteenth bit:
// 16 such steps clear it, for six gates and not one a bit.
/* verilator lint_off TIMESCALEMOD */
module tk_accumulator #(
    parameter integer WIDTH = 87  // 87 or 151
) (
    input  wire             i_clk,
    input  wire             i_step,
    input  wire             i_wipe,
    input  wire             i_bit,
    input  wire [     15:0] i_window,
    output wire [WIDTH-1:0] o_sum
);
  // The field polynomial is x^WIDTH + x^TAP + 1.
  localparam integer TAP = WIDTH == 87 ? 74 : 81;
  localparam [WIDTH-1:0] ONE = 1, POLYNOMIAL = ONE << TAP | ONE;
  localparam [159:0] CUTS = {10{16'h8000}};

  generate
    if (WIDTH != 87 && WIDTH != 151) begin : g_bad_width
      tk_error_accumulator_width_must_be_87_or_151 error ();
    end
  endgenerate

  wire [WIDTH-1:0] kept = i_wipe ? o_sum & ~(CUTS[WIDTH-1:0] | ONE << WIDTH - 1) : o_sum;
  wire [WIDTH-1:0] product = {{(WIDTH - 16) {1'b0}}, {16{i_bit}} & i_window};

  tk_register #(
      .WIDTH(WIDTH)
  ) register (
      .i_clk(i_clk),
      .i_en (i_step),
      .i_d  ((kept << 1) ^ ({WIDTH{kept[WIDTH-1]}} & POLYNOMIAL) ^ product),
      .o_q  (o_sum)
  );
endmodule
