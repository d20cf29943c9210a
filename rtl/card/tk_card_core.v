// tk_card without its random source, for a chip that has a true source of its own.
// The ports are tk_card's and, for the source, tk_nfc's. Keep i_pause low once the
// source has failed, as tk_card does: a nonce that repeats lets a recorded order be obeyed.
/* verilator lint_off TIMESCALEMOD */
module tk_card_core #(
    parameter integer QUIET   = 8,
    parameter integer WHISPER = 0
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_pause,
    output wire       o_load,
    output wire       o_whisper,
    input  wire       i_random,
    output wire       o_sample,
    input  wire       i_allow,
    input  wire       i_erase,
    output wire       o_owned,
    output wire       o_enrolled,
    output wire [9:0] o_mem_address,
    output wire       o_mem_read,
    output wire       o_mem_write,
    output wire       o_mem_data,
    input  wire       i_mem_data,
    input  wire       i_mem_busy
);
  // ---- The cipher's registers ----
  //
  // The key stays in the pairing's hash. The flip-flops that the pairing has done with
  // are the first part of the block. Both shift up, and the cipher counts from the bit that
  // leaves first.

  localparam integer KEY_BITS = 128, BLOCK_BITS = 64;
  // The 26 bits of the hash that are not key, and the 12 of the count.
  localparam integer SPARE_BITS = 38;

  wire [KEY_BITS-1:0] hash_key, key;
  wire [BLOCK_BITS-1:0] shifted, block;
  wire cipher_shifts_key, cipher_key_bit, cipher_shifts_block, cipher_block_bit;
  wire life_shifts_key, life_key_bit, life_shifts_block, life_block_bit;

  wire key_shift = cipher_shifts_key | life_shifts_key;
  wire key_bit = cipher_shifts_key ? cipher_key_bit : life_key_bit;
  wire block_shift = cipher_shifts_block | life_shifts_block;
  wire block_bit = cipher_shifts_block ? cipher_block_bit : life_block_bit;

  tk_register #(
      .WIDTH(BLOCK_BITS - SPARE_BITS)
  ) rest_of_block (
      .i_clk(i_clk),
      .i_en (block_shift),
      .i_d  (shifted[BLOCK_BITS-2:SPARE_BITS-1]),
      .o_q  (shifted[BLOCK_BITS-1:SPARE_BITS])
  );

  genvar n;
  generate
    for (n = 0; n < KEY_BITS; n = n + 1) begin : g_key
      assign key[n] = hash_key[KEY_BITS-1-n];
    end
    for (n = 0; n < BLOCK_BITS; n = n + 1) begin : g_block
      assign block[n] = shifted[BLOCK_BITS-1-n];
    end
  endgenerate

  // ---- The blocks ----

  wire symbol, fresh, settled, quarter, due, subcarrier, free, loaded, unused_key_valid;
  wire pairing_samples, pairing_loads, life_samples, reply_loads;
  wire [1:0] phase;
  wire moves, hold, counts, wrong, frame_steps, frame_bit, frame_ends, replying;
  wire own, has_body, accept, own_bit, starts, encrypting, cipher_busy;
  wire [8:0] address;
  wire [3:0] argument;

  // Nothing that the frames do can keep a beacon off the air.
  assign o_load   = pairing_loads | reply_loads;
  assign o_sample = pairing_samples | life_samples;

  tk_nfc_core #(
      .KEY_BITS(KEY_BITS),
      .QUIET   (QUIET),
      .WHISPER (WHISPER)
  ) pairing (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_pause      (i_pause),
      .i_random     (i_random),
      .o_sample     (pairing_samples),
      .o_load       (pairing_loads),
      .o_key        (hash_key),
      .o_key_valid  (unused_key_valid),
      .o_whisper    (o_whisper),
      .i_allow      (i_allow),
      .i_skip       (loaded),
      .i_yield      (1'b1),
      .o_free       (free),
      .o_symbol     (symbol),
      .o_fresh      (fresh),
      .o_settled    (settled),
      .o_quarter    (quarter),
      .o_phase      (phase),
      .o_due        (due),
      .o_subcarrier (subcarrier),
      .i_key_shift  (key_shift),
      .i_key_bit    (key_bit),
      .i_spare_shift(block_shift),
      .i_spare_bit  (block_bit),
      .o_spare      (shifted[SPARE_BITS-1:0])
  );

  tk_card_type_a type_a (
      .i_clk       (i_clk),
      .i_rst       (i_rst),
      .i_symbol    (symbol),
      .i_fresh     (fresh),
      .i_settled   (settled),
      .i_quarter   (quarter),
      .i_phase     (phase),
      .i_due       (due),
      .i_subcarrier(subcarrier),
      .o_load      (reply_loads),
      .o_address   (address),
      .o_moves     (moves),
      .i_data      (i_mem_data),
      .i_hold      (hold | ~free),
      .i_count     (counts),
      .i_wrong     (wrong),
      .o_step      (frame_steps),
      .o_bit       (frame_bit),
      .o_end       (frame_ends),
      .o_replying  (replying),
      .o_own       (own),
      .o_argument  (argument),
      .i_has_body  (has_body),
      .o_accept    (accept),
      .i_own_bit   (own_bit)
  );

  tk_card_life life (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_erase      (i_erase),
      .o_owned      (o_owned),
      .o_enrolled   (o_enrolled),
      .o_mem_address(o_mem_address),
      .o_mem_read   (o_mem_read),
      .o_mem_write  (o_mem_write),
      .o_mem_data   (o_mem_data),
      .i_mem_data   (i_mem_data),
      .i_mem_busy   (i_mem_busy),
      .i_random     (i_random),
      .o_sample     (life_samples),
      .o_loaded     (loaded),
      .i_address    (address),
      .i_moves      (moves),
      .o_hold       (hold),
      .o_count      (counts),
      .o_wrong      (wrong),
      .i_step       (frame_steps),
      .i_bit        (frame_bit),
      .i_end        (frame_ends),
      .i_replying   (replying),
      .i_own        (own),
      .i_argument   (argument),
      .o_has_body   (has_body),
      .i_accept     (accept),
      .o_own_bit    (own_bit),
      .o_start      (starts),
      .i_encrypting (encrypting),
      .i_cipher_busy(cipher_busy),
      .i_key_bit    (key[0]),
      .o_key_shift  (life_shifts_key),
      .o_key_bit    (life_key_bit),
      .i_block_bit  (block[0]),
      .o_block_shift(life_shifts_block),
      .o_block_bit  (life_block_bit)
  );

  tk_card_simon cipher (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_start      (starts),
      .o_encrypting (encrypting),
      .o_busy       (cipher_busy),
      .i_key        (key),
      .o_key_shift  (cipher_shifts_key),
      .o_key_bit    (cipher_key_bit),
      .i_block      (block),
      .o_block_shift(cipher_shifts_block),
      .o_block_bit  (cipher_block_bit)
  );
endmodule
