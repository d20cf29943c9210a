// A card that pairs as tk_nfc_complete does, keeps the key in non-volatile memory, and
// proves it on any later tap (docs/card.md). This is everything digital but that memory.
// To simulate it, see tk_ring.
/* verilator lint_off TIMESCALEMOD */
module tk_card #(
    parameter integer QUIET   = 8,  // as in tk_nfc
    parameter integer WHISPER = 0   // 1 sends the draws on o_whisper, and needs a QUIET of 3
) (
    // As in tk_nfc_complete. i_rst must last two clocks.
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_pause,
    output wire o_load,
    output wire o_stuck,

    // Drives a second, weaker load switch, and is low unless WHISPER is 1. The reader must
    // then be told: one that does not expect whispers is unsafe (docs/security.md).
    output wire o_whisper,

    // Both inputs are synchronous.
    input  wire i_allow,     // a blank card accepts a pairing only while this is high
    input  wire i_erase,     // if it is high just after a reset, the card erases its key
    output wire o_owned,     // it had a key at this power-up, and has not been released
    output wire o_enrolled,  // it has paired in this power-up, and kept that key

    // A memory of 641 single bits: 512 public ones, which are never written, 128 of the
    // key, and the flag that says that there is one. An edge with a strobe high starts an
    // access, and takes the address and o_mem_data. No strobe comes while i_mem_busy is high.
    output wire [9:0] o_mem_address,
    output wire       o_mem_read,
    output wire       o_mem_write,
    output wire       o_mem_data,
    input  wire       i_mem_data,  // the last read's bit, whenever i_mem_busy is low
    input  wire       i_mem_busy   // from that edge until the access is over, if it is not yet
);
  wire random, sample;

  tk_source source (
      .i_clk   (i_clk),
      .i_rst   (i_rst),
      .i_sample(sample),
      .o_random(random),
      .o_stuck (o_stuck)
  );

  // A stuck source makes the card deaf until a reset. A nonce is longer than the run of
  // equal bits that shows it, so no answer to a stuck nonce is ever heard.
  tk_card_core #(
      .QUIET  (QUIET),
      .WHISPER(WHISPER)
  ) core (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_pause      (i_pause & ~o_stuck),
      .o_load       (o_load),
      .o_whisper    (o_whisper),
      .i_random     (random),
      .o_sample     (sample),
      .i_allow      (i_allow),
      .i_erase      (i_erase),
      .o_owned      (o_owned),
      .o_enrolled   (o_enrolled),
      .o_mem_address(o_mem_address),
      .o_mem_read   (o_mem_read),
      .o_mem_write  (o_mem_write),
      .o_mem_data   (o_mem_data),
      .i_mem_data   (i_mem_data),
      .i_mem_busy   (i_mem_busy)
  );
endmodule
