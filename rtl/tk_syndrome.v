// The NFC tag's hash alone: tk_syndrome_core, which describes it, with nothing lent.
/* verilator lint_off TIMESCALEMOD */
module tk_syndrome #(
    parameter integer WIDTH = 88  // 88 or 154
) (
    input  wire             i_clk,
    input  wire             i_step,
    input  wire             i_wipe,
    input  wire             i_bit,
    output wire [WIDTH-1:0] o_sum
);
  tk_syndrome_core #(
      .WIDTH(WIDTH),
      .SPLIT(0)
  ) core (
      .i_clk       (i_clk),
      .i_step      (i_step),
      .i_wipe      (i_wipe),
      .i_bit       (i_bit),
      .o_sum       (o_sum),
      .i_plain     (1'b0),
      .i_low_shift (1'b0),
      .i_low_bit   (1'b0),
      .i_high_shift(1'b0),
      .i_high_bit  (1'b0)
  );
endmodule
