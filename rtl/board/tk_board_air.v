// The emulated radio channel, which reader, tag and Eve share. Each clock is one
// chip: o_chip is i_energy, flipped by noise, with Eve's energy on top.
//
// Both noises are in 4096ths. i_slot marks the end of a slot. i_random must be
// fresh on every clock.
module tk_board_air (
    input  wire        i_clk,
    input  wire [31:0] i_random,
    input  wire [11:0] i_noise,
    input  wire [11:0] i_eve_noise,
    input  wire [ 2:0] i_attack,
    input  wire        i_button,     // Eve floods while this is high
    input  wire        i_slot,
    input  wire        i_raw,
    input  wire        i_energy,
    output wire        o_chip,
    output wire        o_eve         // she adds energy to this chip
);
  localparam [2:0] TAMPER = 3'd1, FLOOD = 3'd2, INJECT_BLIND = 3'd3, INJECT_GUIDED = 3'd4;

  reg flip, eve_flip, raise_clean, raise_raw;

  wire flood = i_button | (i_attack == FLOOD);

  always @(posedge i_clk) begin
    flip <= i_random[31:20] < i_noise;
    eve_flip <= i_random[19:8] < i_eve_noise;
    // To move a majority she must keep to her choice for a whole slot.
    if (i_slot) raise_clean <= i_attack == TAMPER && i_random[7:0] == 0;
    raise_raw <= i_attack == INJECT_BLIND && i_random[1:0] == 0;
  end

  wire guided = (i_attack == INJECT_GUIDED) & (i_energy ^ eve_flip);

  assign o_eve  = flood | (i_raw ? raise_raw | guided : raise_clean);
  assign o_chip = (i_energy ^ flip) | o_eve;
endmodule
