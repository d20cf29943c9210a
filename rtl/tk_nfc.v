// The NFC tag's whole part of a pairing, air interface and key register included
// (docs/protocol-nfc.md, docs/integration.md). tk_nfc_complete adds the source.
// The logic is in tk_nfc_core, whose hooks are tied off here.
//
// i_clk is the 13.56 MHz carrier, and may stop in a pause. i_pause is high in the
// reader's pauses, and is asynchronous. o_load drives the load switch.
//
// Reset: synchronous, one clock, whenever the field has been away.
//
// A rising edge with o_sample high takes i_random: at most one in 128.
//
// Key: o_key counts only while o_key_valid is high, and then holds until reset.
// Before that it shows secrets in the making, and the last key until 154 clocks
// after a reset.
/* verilator lint_off TIMESCALEMOD */
module tk_nfc #(
    parameter integer KEY_BITS = 64,  // 64 or 128
    parameter integer QUIET    = 8    // the opening silence, 1 to 64 periods of 4.82 ms
) (
    input  wire                i_clk,
    input  wire                i_rst,
    input  wire                i_pause,
    input  wire                i_random,
    output wire                o_sample,
    output wire                o_load,
    output wire [KEY_BITS-1:0] o_key,
    output wire                o_key_valid
);
  /* verilator lint_off PINCONNECTEMPTY */
  tk_nfc_core #(
      .KEY_BITS(KEY_BITS),
      .QUIET   (QUIET),
      .LENDS   (0)
  ) pairing (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_pause      (i_pause),
      .i_random     (i_random),
      .o_sample     (o_sample),
      .o_load       (o_load),
      .o_key        (o_key),
      .o_key_valid  (o_key_valid),
      .o_whisper    (),
      .i_allow      (1'b1),
      .i_skip       (1'b0),
      .i_yield      (1'b0),
      .o_free       (),
      .o_symbol     (),
      .o_fresh      (),
      .o_settled    (),
      .o_quarter    (),
      .o_phase      (),
      .o_due        (),
      .o_subcarrier (),
      .i_key_shift  (1'b0),
      .i_key_bit    (1'b0),
      .i_spare_shift(1'b0),
      .i_spare_bit  (1'b0),
      .o_spare      ()
  );
  /* verilator lint_on PINCONNECTEMPTY */
endmodule
