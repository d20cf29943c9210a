// tk_card_simon computes SIMON64/128, for any key and block. A monitor makes each round in whole
// words, by the designers' formulas, and the two shift registers must hold its words.
//
// In all 256 rounds the key schedule is that affine map. The bench then shows for a basis of
// keys, and so for all, that they come back.
module card_simon_proof #(
    parameter integer STEERED = 0  // 1 allows no second reset, for covers and seeded faults
) (
    input wire         i_clk,
    input wire         i_reset,
    input wire         i_start,
    input wire [127:0] i_new_key,   // taken whenever it is idle
    input wire [ 63:0] i_new_block
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [4:0] \cipher.j ;
  wire [5:0] \cipher.z ;
  wire [2:0] \cipher.stage ;
`endif

  // The designers' z3, with z_0 lowest. The RTL puts two more bits in after its first 40.
  localparam [61:0] Z3 = 62'h3c2ce51207a635db;
  localparam [63:0] CONSTANTS = {Z3[61:40], 2'b01, Z3[39:0]};

  reg started = 0;
  reg busy;
  reg [12:0] clocks;
  reg [127:0] i_key;
  reg [63:0] i_block;
  reg [31:0] x, y, k0, k1, k2, k3;

  wire i_rst = !started || (i_reset && STEERED == 0);
  wire o_encrypting, o_busy, o_key_shift, o_key_bit, o_block_shift, o_block_bit;

  tk_card_simon cipher (.*);

  function automatic [31:0] left(input [31:0] word, input integer places);
    left = word << places | word >> (32 - places);
  endfunction

  wire [4:0] j = clocks[4:0];
  wire [7:0] round = clocks[12:5];
  wire encrypting = busy && round < 44;
  wire [31:0] new_x = y ^ (left(x, 1) & left(x, 8)) ^ left(x, 2) ^ k0;
  wire [31:0] mixed = left(k3, 32 - 3) ^ k1;
  wire [31:0] new_k = k0 ^ mixed ^ left(mixed, 32 - 1) ^ 32'hfffffffc ^ 32'(CONSTANTS[round[5:0]]);

  always @(posedge i_clk) begin
    started <= 1;
    busy <= !i_rst && (busy ? !(&clocks) : i_start);
    clocks <= busy && !i_rst ? clocks + 1 : 0;
    if (o_key_shift) i_key <= {o_key_bit, i_key[127:1]};
    if (o_block_shift) i_block <= {o_block_bit, i_block[63:1]};
    if (busy && &j) {k3, k2, k1, k0} <= {new_k, k3, k2, k1};
    if (encrypting && &j) {x, y} <= {new_x, x};
    if (!busy) {i_key, k3, k2, k1, k0, i_block, x, y} <= {{2{i_new_key}}, {2{i_new_block}}};
  end

  wire [2:0] stage = !busy ? 0 : encrypting ? 1 : 3'({3'b100, 3'b110, 3'b111, 3'b011} >> 3 * round[7:6]);

  always @*
    if (started) begin
      it_takes_its_stated_times : assert ({o_busy, o_encrypting} == {busy, encrypting});
      lemma_counts : assert ({cipher.stage, cipher.j} == {stage, j} && (busy || clocks == 0));
      lemma_constants : assert (cipher.z == 6'({2{CONSTANTS}} >> round[5:0]));
      if (busy) begin
        key_follows_the_schedule : assert (i_key == 128'({new_k, k3, k2, k1, k0} >> j));
        block_follows_the_rounds : assert (i_block == 64'({new_x, x, y} >> (encrypting ? j : 0)));
      end

      last_round : cover (&clocks);
    end
endmodule
