// tk_tag as its handshake lets a design see it: reset in the first clock, and each output masked
// wherever it does not count. Every input is free in every clock, i_ram_rdata too.
module tag_observed (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_random,
    input  wire        i_slot,
    input  wire        i_rx,
    input  wire        i_ram_rdata,
    output wire [21:0] o_seen
);
  reg powered = 1'b0;

  wire ready, tx, raw, ram_en, ram_we, ram_wdata, key_shift, key_bit, key_valid, alarm;
  wire [11:0] ram_addr;

  always @(posedge i_clk) powered <= 1'b1;

  tk_tag tag (
      .i_clk      (i_clk),
      .i_rst      (i_rst | ~powered),
      .i_random   (i_random),
      .o_ready    (ready),
      .i_slot     (i_slot),
      .i_rx       (i_rx),
      .o_tx       (tx),
      .o_raw      (raw),
      .o_ram_en   (ram_en),
      .o_ram_we   (ram_we),
      .o_ram_addr (ram_addr),
      .o_ram_wdata(ram_wdata),
      .i_ram_rdata(i_ram_rdata),
      .o_key_shift(key_shift),
      .o_key_bit  (key_bit),
      .o_key_valid(key_valid),
      .o_alarm    (alarm)
  );

  wire [13:0] access = ram_en ? {ram_we, ram_we & ram_wdata, ram_addr} : 14'd0;

  assign o_seen =
      powered ? {ready, tx, raw, ram_en, access, key_shift, key_bit, key_valid, alarm} : 22'd0;
endmodule
