// The NFC tag's Berger count alone: tk_total_core, which describes it, with nothing lent.
/* verilator lint_off TIMESCALEMOD */
module tk_total #(
    parameter integer WIDTH = 11,  // 11 or 12
    parameter integer MARK  = 7,
    parameter integer LATER = 24   // above MARK
) (
    input  wire i_clk,
    input  wire i_step,
    input  wire i_wipe,
    output wire o_mark,
    output wire o_later
);
  /* verilator lint_off PINCONNECTEMPTY */
  tk_total_core #(
      .WIDTH(WIDTH),
      .MARK (MARK),
      .LATER(LATER)
  ) core (
      .i_clk  (i_clk),
      .i_step (i_step),
      .i_wipe (i_wipe),
      .o_mark (o_mark),
      .o_later(o_later),
      .i_plain(1'b0),
      .i_bit  (1'b0),
      .o_state()
  );
  /* verilator lint_on PINCONNECTEMPTY */
endmodule
