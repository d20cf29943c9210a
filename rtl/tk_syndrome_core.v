// The NFC tag's hash, which is also its key register: the syndrome of its input
// under a BCH code of length 2047, with distance 17 or 29.
//
// A CRC register by the code's generator would need an XOR for every other bit.
// This one has the same characteristic polynomial, so it holds the same
// remainder in another basis. It is a chain of short registers, each for a few
// of the generator's factors, and a search chose their taps.
//
// Each rising edge with i_step high shifts up, takes i_bit into bit 0, and for
// each tap adds the old bit `from` to the new bit `to`. With i_wipe high, and
// i_bit low, a few bits that every loop runs through are read as constants: at either
// WIDTH, 88 such steps leave a fixed value. It is not 0, or a frame that passed for a
// check once would pass for ever.
//
// Once the hashing is done its flip-flops can serve a cipher. With i_plain high, and
// i_step low, the bits below SPLIT and the rest are two plain shift registers.
/* verilator lint_off TIMESCALEMOD */
module tk_syndrome_core #(
    parameter integer WIDTH = 88,  // 88 or 154
    parameter integer SPLIT = 0    // 0 ignores i_plain and the ports after it
) (
    input  wire             i_clk,
    input  wire             i_step,
    input  wire             i_wipe,
    input  wire             i_bit,
    output wire [WIDTH-1:0] o_sum,
    input  wire             i_plain,
    input  wire             i_low_shift,
    input  wire             i_low_bit,
    input  wire             i_high_shift,
    input  wire             i_high_bit
);
  // Pairs of `to` and `from`.
  localparam [16*19-1:0] TAPS_88 = {
    8'd0, 8'd4,  8'd0, 8'd21,  8'd4, 8'd13,  8'd19, 8'd0,  8'd20, 8'd21,
    8'd22, 8'd43,  8'd27, 8'd35,  8'd36, 8'd39,  8'd38, 8'd43,  8'd41, 8'd26,
    8'd44, 8'd49,  8'd44, 8'd54,  8'd48, 8'd44,  8'd48, 8'd45,  8'd55, 8'd87,
    8'd56, 8'd77,  8'd72, 8'd63,  8'd81, 8'd87,  8'd87, 8'd85
  };
  localparam [16*33-1:0] TAPS_154 = {
    8'd0, 8'd4,  8'd0, 8'd21,  8'd4, 8'd13,  8'd19, 8'd0,  8'd20, 8'd21,
    8'd22, 8'd43,  8'd24, 8'd43,  8'd31, 8'd43,  8'd34, 8'd34,  8'd42, 8'd29,
    8'd44, 8'd65,  8'd49, 8'd47,  8'd54, 8'd58,  8'd57, 8'd57,  8'd59, 8'd54,
    8'd66, 8'd87,  8'd73, 8'd67,  8'd76, 8'd86,  8'd84, 8'd76,  8'd88, 8'd120,
    8'd89, 8'd110,  8'd105, 8'd96,  8'd114, 8'd120,  8'd120, 8'd118,  8'd121, 8'd128,
    8'd126, 8'd138,  8'd128, 8'd124,  8'd129, 8'd142,  8'd139, 8'd142,  8'd143, 8'd153,
    8'd145, 8'd153,  8'd152, 8'd145,  8'd153, 8'd147
  };
  localparam integer TAP_COUNT = WIDTH == 88 ? 19 : 33;
  localparam [16*33-1:0] TAPS = WIDTH == 88 ? {224'd0, TAPS_88} : TAPS_154;
  localparam [153:0] CUTS =
      WIDTH == 88 ? 154'h8020000002088800200010 : 154'h200400101004000004000020200080400200010;

  generate
    if (WIDTH != 88 && WIDTH != 154) begin : g_bad_width
      tk_error_syndrome_width_must_be_88_or_154 error ();
    end
  endgenerate

  localparam [WIDTH-1:0] ONE = 1;

  wire plain = SPLIT != 0 && i_plain;
  wire [WIDTH-1:0] kept = i_wipe & ~plain ? o_sum & ~CUTS[WIDTH-1:0] | ONE << 21 : o_sum;
  wire [WIDTH-1:0] tapped = plain ? 0 : kept;

  // The bits that add to the new bit `to`.
  function [WIDTH-1:0] sources(input [7:0] to);
    integer tap;
    begin
      sources = 0;
      for (tap = 0; tap < TAP_COUNT; tap = tap + 1)
        if (TAPS[16*tap+8+:8] == to) sources = sources | ONE << TAPS[16*tap+:8];
    end
  endfunction

  wire [WIDTH-1:0] added;

  genvar place;
  generate
    for (place = 0; place < WIDTH; place = place + 1) begin : g_tap
      localparam [WIDTH-1:0] SOURCES = sources(place);
      assign added[place] = ^(tapped & SOURCES);
    end
  endgenerate

  wire [WIDTH-1:0] next = {kept[WIDTH-2:0], i_bit} ^ added;

  generate
    if (SPLIT == 0) begin : g_whole
      wire unused = ^{i_low_shift, i_low_bit, i_high_shift, i_high_bit};

      tk_register #(
          .WIDTH(WIDTH)
      ) register (
          .i_clk(i_clk),
          .i_en (i_step),
          .i_d  (next),
          .o_q  (o_sum)
      );
    end else begin : g_split
      tk_register #(
          .WIDTH(SPLIT)
      ) low (
          .i_clk(i_clk),
          .i_en (i_step | i_low_shift),
          .i_d  ({next[SPLIT-1:1], plain ? i_low_bit : next[0]}),
          .o_q  (o_sum[SPLIT-1:0])
      );

      tk_register #(
          .WIDTH(WIDTH - SPLIT)
      ) high (
          .i_clk(i_clk),
          .i_en (i_step | i_high_shift),
          .i_d  ({next[WIDTH-1:SPLIT+1], plain ? i_high_bit : next[SPLIT]}),
          .o_q  (o_sum[WIDTH-1:SPLIT])
      );
    end
  endgenerate
endmodule
