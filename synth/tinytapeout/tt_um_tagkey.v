// tk_nfc and its random source on Tiny Tapeout's pins, joined as in tk_nfc_complete.
// This is a chip to try them out: its pins give the key away, and can replace the source.
// project.sh makes the pin-out of the comments below. It also sets the parameters here, as Tiny
// Tapeout gives none to a project.
/* verilator lint_off TIMESCALEMOD */
module tt_um_tagkey #(
    parameter integer KEY_BITS = 64,
    parameter integer QUIET    = 8
) (
    input  wire [7:0] ui_in,
    output wire [7:0] uo_out,
    input  wire [7:0] uio_in,
    output wire [7:0] uio_out,
    output wire [7:0] uio_oe,
    input  wire       ena,
    input  wire       clk,
    input  wire       rst_n
);
  // ui: pause, random_in, use_random_in, key_byte0, key_byte1, key_byte2, key_byte3,
  wire pause = ui_in[0], random_in = ui_in[1], use_random_in = ui_in[2];
  localparam integer BYTE_PINS = $clog2(KEY_BITS / 8);  // key_byte3 is only for a 128-bit key
  wire [BYTE_PINS-1:0] key_byte = ui_in[3+:BYTE_PINS];
  wire unused = &{ui_in[7:6], uio_in, ena};
  wire load, key_valid, stuck, sample, random;
  wire [KEY_BITS-1:0] key;

  // Its reset stops the rings, so that a netlist can be simulated.
  tk_source source (
      .i_clk   (clk),
      .i_rst   (~rst_n | use_random_in),
      .i_sample(sample),
      .o_random(random),
      .o_stuck (stuck)
  );

  tk_nfc #(
      .KEY_BITS(KEY_BITS),
      .QUIET   (QUIET)
  ) tag (
      .i_clk      (clk),
      .i_rst      (~rst_n),
      .i_pause    (pause & ~stuck),
      .i_random   (use_random_in ? random_in : random),
      .o_sample   (sample),
      .o_load     (load),
      .o_key      (key),
      .o_key_valid(key_valid)
  );

  // uo: load, key_valid, stuck, sample, random, , ,
  assign uo_out  = {3'b0, random, sample, stuck, key_valid, load};
  // uio: key0, key1, key2, key3, key4, key5, key6, key7
  assign uio_out = key_valid ? key[8*key_byte+:8] : 8'b0;
  assign uio_oe  = 8'hff;
endmodule
