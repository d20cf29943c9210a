// tk_tag as the demo needs it: with its memory, and a memory for the key's last
// 64 bits. o_pad is bit i_pad_index of those, from the highest, a clock later.
module tk_board_buffered #(
    parameter integer HASH_BITS   = 32,
    parameter integer MEMORY_BITS = 4096
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_random,
    output wire       o_ready,
    input  wire       i_slot,
    input  wire       i_rx,
    output wire       o_tx,
    output wire       o_raw,
    output wire       o_querying,
    input  wire [5:0] i_pad_index,
    output wire       o_pad,
    output wire       o_key_valid,
    output wire       o_alarm
);
  localparam integer ADDRESS_BITS = $clog2(MEMORY_BITS);

  wire ram_en, ram_we, ram_wdata, ram_rdata, key_shift, key_bit;
  wire [ADDRESS_BITS-1:0] ram_addr;

  tk_tag #(
      .HASH_BITS  (HASH_BITS),
      .MEMORY_BITS(MEMORY_BITS)
  ) tag (
      .i_clk      (i_clk),
      .i_rst      (i_rst),
      .i_random   (i_random),
      .o_ready    (o_ready),
      .i_slot     (i_slot),
      .i_rx       (i_rx),
      .o_tx       (o_tx),
      .o_raw      (o_raw),
      .o_ram_en   (ram_en),
      .o_ram_we   (ram_we),
      .o_ram_addr (ram_addr),
      .o_ram_wdata(ram_wdata),
      .i_ram_rdata(ram_rdata),
      .o_key_shift(key_shift),
      .o_key_bit  (key_bit),
      .o_key_valid(o_key_valid),
      .o_alarm    (o_alarm)
  );

  tk_board_ram #(
      .ADDRESS_BITS(ADDRESS_BITS)
  ) string_memory (
      .i_clk    (i_clk),
      .i_write  (ram_en & ram_we),
      .i_address(ram_addr),
      .i_data   (ram_wdata),
      .o_data   (ram_rdata)
  );

  reg [5:0] key_index;

  always @(posedge i_clk)
    if (i_rst) key_index <= 0;
    else if (key_shift) key_index <= key_index + 1'b1;

  tk_board_ram #(
      .ADDRESS_BITS(6)
  ) key_memory (
      .i_clk    (i_clk),
      .i_write  (key_shift),
      .i_address(key_shift ? key_index : i_pad_index),
      .i_data   (key_bit),
      .o_data   (o_pad)
  );

  assign o_querying = ram_en & ~ram_we;
endmodule
