// Replays a recorded pairing through the pins and reads the key. Then it lets the source run.
`timescale 1ns / 1ps
module tb;
  localparam integer KEY_BITS = 64;
  localparam integer QUIET = 8;
  localparam [KEY_BITS-1:0] KEY = 0;  // the reader's, in that pairing
  reg own_clk = 0, start = 0, use_random_in = 1;
  reg [3:0] key_byte = 0;
  reg [KEY_BITS-1:0] key;
  wire clk, rst, pause, random, done;
  wire [7:0] uo_out, uio_out, uio_oe;
  supply1 VPWR;
  supply0 VGND;
  integer i, ones = 0;

  nfc_player #(KEY_BITS, QUIET) player (start, clk, rst, pause, random, uo_out[0], uo_out[3], done);

  tt_um_tagkey user_project (
`ifdef GL_TEST
      .VPWR   (VPWR),
      .VGND   (VGND),
`endif
      .ui_in  ({1'b0, key_byte, use_random_in, start & random, start & pause}),
      .uo_out (uo_out),
      .uio_in (8'b0),
      .uio_out(uio_out),
      .uio_oe (uio_oe),
      .ena    (1'b1),
      .clk    (clk | own_clk),
      .rst_n  (start & ~rst)
  );

  always @(negedge clk) if (start && !uo_out[1] && uio_out !== 0) $fatal(1, "the key shows too early");

  initial begin
    repeat (8) #37 own_clk = ~own_clk;
    start = 1;
    wait (uo_out[1] || done);
    for (i = 0; i < KEY_BITS / 8; i = i + 1) begin
      key_byte = i;
      #37 key[8*i+:8] = uio_out;
    end
    if ({uo_out[1], uio_oe, key} !== {9'h1ff, KEY}) $fatal(1, "the pins give the key %h", key);
`ifndef GL_TEST  // real rings have no delay there, and would hang it
    use_random_in = 0;
    repeat (2000) @(negedge clk) ones = ones + uo_out[4];
    if ((ones > 500 && ones < 1500) !== 1) $fatal(1, "the source does not run");
`endif
    $display("Tag and reader both hold the key %h.", key);
    $finish;
  end
endmodule
