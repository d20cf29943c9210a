// Each tag as a design may see it: reset in the first clock, and each output masked wherever it
// does not count. Every input is free in every clock.
module tk_nfc_observed (input i_clk, i_rst, i_pause, i_random, output [66:0] o_seen);
  wire o_sample, o_load, o_key_valid;
  wire [63:0] o_key;
  reg [1:0] powered = 0;  // the reset takes a second clock to reach o_load

  always @(posedge i_clk) powered <= {powered[0], 1'b1};
  tk_nfc tag (.i_rst(i_rst | ~powered[0]), .*);
  assign o_seen = powered[1] ? {o_sample, o_load, o_key_valid, o_key_valid ? o_key : 64'd0} : 0;
endmodule

// Its reset lasts two clocks.
module tk_card_core_observed (
    input i_clk, i_rst, i_pause, i_random, i_allow, i_erase, i_mem_data, i_mem_busy, output [16:0] o_seen);
  wire o_load, o_whisper, o_sample, o_owned, o_enrolled, o_mem_read, o_mem_write, o_mem_data;
  wire [9:0] o_mem_address;
  wire [10:0] access = o_mem_read || o_mem_write ? {o_mem_write & o_mem_data, o_mem_address} : 0;
  reg [1:0] powered = 0;
  reg was_reset;

  always @(posedge i_clk) {powered, was_reset} <= {powered[0], 1'b1, i_rst};
  tk_card_core card (.i_rst(i_rst | was_reset | ~powered[1]), .*);
  assign o_seen = powered[1] ? {o_load, o_sample, o_owned, o_enrolled, o_mem_read, o_mem_write, access} : 0;
endmodule

module tk_stream_observed (input i_clk, i_rst, i_random, i_slot, i_rx, output [67:0] o_seen);
  wire o_tx, o_raw, o_key_valid, o_alarm;
  wire [63:0] o_key;
  reg powered = 0;

  always @(posedge i_clk) powered <= 1;
  tk_stream tag (.i_rst(i_rst | ~powered), .*);
  assign o_seen = powered ? {o_tx, o_raw, o_key_valid, o_alarm, o_key_valid ? o_key : 64'd0} : 0;
endmodule

module tk_tag_observed (input i_clk, i_rst, i_random, i_slot, i_rx, i_ram_rdata, output [21:0] o_seen);
  wire o_ready, o_tx, o_raw, o_ram_en, o_ram_we, o_ram_wdata, o_key_shift, o_key_bit, o_key_valid, o_alarm;
  wire [11:0] o_ram_addr;
  wire [13:0] access = o_ram_en ? {o_ram_we, o_ram_we & o_ram_wdata, o_ram_addr} : 0;
  reg powered = 0;

  always @(posedge i_clk) powered <= 1;
  tk_tag tag (.i_rst(i_rst | ~powered), .*);
  assign o_seen =
      powered ? {o_ready, o_tx, o_raw, o_ram_en, access, o_key_shift, o_key_bit, o_key_valid, o_alarm} : 0;
endmodule
