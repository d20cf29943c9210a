// tk_nfc_air_core with only the ports that a pairing needs. They are described there.
/* verilator lint_off TIMESCALEMOD */
module tk_nfc_air (
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_pause,
    input  wire i_deaf,
    input  wire i_send,
    input  wire i_bit,
    output wire o_fresh,
    output wire o_symbol,
    output wire o_settled,
    output wire o_edge,
    output wire o_turn,
    output wire o_beacon,
    output wire o_sending,
    output wire o_load
);
  /* verilator lint_off PINCONNECTEMPTY */
  tk_nfc_air_core core (
      .i_clk       (i_clk),
      .i_rst       (i_rst),
      .i_pause     (i_pause),
      .i_deaf      (i_deaf),
      .i_send      (i_send),
      .i_bit       (i_bit),
      .o_fresh     (o_fresh),
      .o_symbol    (o_symbol),
      .o_settled   (o_settled),
      .o_edge      (o_edge),
      .o_turn      (o_turn),
      .o_beacon    (o_beacon),
      .o_sending   (o_sending),
      .o_load      (o_load),
      .o_quarter   (),
      .o_phase     (),
      .o_due       (),
      .o_subcarrier(),
      .o_slow_clk  (),
      .i_hurry     (1'b0)
  );
  /* verilator lint_on PINCONNECTEMPTY */
endmodule
