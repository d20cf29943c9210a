// SIMON64/128 (Beaulieu et al., IACR ePrint 2013/404), encryption only, one bit a clock.
//
// It has no key or block register of its own, since the card has flip-flops to spare.
// It works on two shift registers outside, whose bit 0 leaves first: an edge with
// o_*_shift high must move one down, and put o_*_bit on top. Bit 8n + b of each is
// bit b of byte n, in the byte order of the designers' implementation guide.
//
// An edge with i_start high and o_busy low starts it. A round takes 32 clocks. o_encrypting is
// high for 44 rounds (1,408 clocks), after which the block is the ciphertext. o_busy is high for
// 256 (8,192 clocks), after which the key is what it was. Only a reset interrupts it. Another
// cipher with these ports can take its place (docs/card.md).
//
// Encrypting uses the key up, and a card that has just paired has no other copy. But a
// round of the key schedule is a linear map A, plus a constant, and A^128 is the identity.
// So if the constants repeat every 128 rounds, each 128 add the same value to the key,
// and 256 give it back.
/* verilator lint_off TIMESCALEMOD */
module tk_card_simon (
    input  wire         i_clk,
    input  wire         i_rst,
    input  wire         i_start,
    output wire         o_encrypting,
    output wire         o_busy,
    input  wire [127:0] i_key,
    output wire         o_key_shift,
    output wire         o_key_bit,
    input  wire [ 63:0] i_block,
    output wire         o_block_shift,
    output wire         o_block_bit
);
  // ---- The count of bits, rounds and laps ----

  // Values of `z`, below: z_5 to z_0 of the standard's sequence z3, and what it holds
  // in rounds 43 and 63.
  localparam [5:0] FIRST_Z = 6'b011011, LAST_ENCRYPTING_Z = 6'b110010, LAST_Z = 6'b110111;
  // Every other bit is stored inverted, so that one NAND or NOR both shifts and resets it.
  localparam [5:0] Z_INVERTED = 6'b010101;

  reg  [4:0] j;  // the bit of the new words that this clock makes
  wire [5:0] stored_z;
  wire [5:0] z = stored_z ^ Z_INVERTED;
  // 000 when idle, and 001 in rounds 0 to 43. Then 011, 111, 110 and 100, each up to the
  // end of a lap of 64 rounds.
  reg  [2:0] stage;

  assign o_encrypting = stage[1:0] == 2'b01;
  assign o_busy = stage[0] | stage[2];

  wire round_ends = &j;
  wire stage_ends = round_ends & z == (o_encrypting ? LAST_ENCRYPTING_Z : LAST_Z);

  always @(posedge i_clk) begin
    j <= o_busy & ~i_rst ? j + 5'd1 : 5'd0;
    if (i_rst) stage <= 3'b000;
    else if (o_busy ? stage_ends : i_start) stage <= {stage[1:0], ~stage[2]};
  end

  // z3 follows z[n+6] = z[n+5] + z[n+4] + z[n] + 1, with a period of 62. The two values
  // that it misses are 010101 and 101010. A detour through those makes the period 64, so
  // that the register counts the rounds too. It changes no constant before z_40, and
  // 44 rounds need only the first 40.
  wire detour = z[5:1] == 5'b01010;
  wire next_z = (z[5] ^ z[4] ^ z[0]) == detour;

  tk_register #(
      .WIDTH(6)
  ) constants (
      .i_clk(i_clk),
      .i_en (round_ends | i_rst),
      .i_d  ((i_rst ? FIRST_Z : {next_z, z[5:1]}) ^ Z_INVERTED),
      .o_q  (stored_z)
  );

  // ---- The round ----
  //
  // In clock j, bit j of each old word is where its bit 0 began. So the bit n places
  // from it in the word is n places from it in the register, unless the rotation wraps:
  // then it is 32 places the other way.

  localparam integer Y = 0, X = 32, K0 = 0, K1 = 32, K3 = 96;

  wire x_left_1 = j < 1 ? i_block[X-1+32] : i_block[X-1];
  wire x_left_2 = j < 2 ? i_block[X-2+32] : i_block[X-2];
  wire x_left_8 = j < 8 ? i_block[X-8+32] : i_block[X-8];

  assign o_block_shift = o_encrypting;
  assign o_block_bit = i_block[Y] ^ x_left_1 & x_left_8 ^ x_left_2 ^ i_key[K0];

  wire k1_right_1 = j > 30 ? i_key[K1+1-32] : i_key[K1+1];
  wire k3_right_3 = j > 28 ? i_key[K3+3-32] : i_key[K3+3];
  wire k3_right_4 = j > 27 ? i_key[K3+4-32] : i_key[K3+4];
  wire constant = j == 0 ? z[0] : j >= 2;  // 0xfffffffc + z

  assign o_key_shift = o_busy;
  assign o_key_bit = i_key[K0] ^ i_key[K1] ^ k1_right_1 ^ k3_right_3 ^ k3_right_4 ^ constant;

  // Another cipher may want the other bits.
  wire unused = ^{i_key, i_block};
endmodule
