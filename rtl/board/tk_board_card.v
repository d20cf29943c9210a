// tk_card, with block RAM for its memory. That outlasts the field, but not the board's
// supply: each configuration makes the card blank again. The other ports are tk_card's.
//
// Keep i_rst high for the first microseconds after configuration, while block RAM reads zero.
module tk_board_card #(
    parameter integer QUIET   = 8,
    parameter integer WHISPER = 0
) (
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_pause,
    input  wire i_allow,
    output wire o_load,
    output wire o_whisper,
    output wire o_owned,
    output wire o_enrolled,
    output wire o_stuck
);
  // A first byte that ends in f marks a UID that may not be unique, as this one is not.
  localparam [31:0] UID = 32'h1f746b31;
  localparam [7:0] UID_CHECK = UID[31:24] ^ UID[23:16] ^ UID[15:8] ^ UID[7:0];

  // An NFC Forum Type 2 tag, as in model/twin/card_memory.c. Byte 0 is leftmost.
  localparam integer PUBLIC_BYTES = 32, ADDRESSES = 1024;
  localparam [8*PUBLIC_BYTES-1:0] PUBLIC = {
    {UID, UID_CHECK, 40'd0},
    16'hffff,  // every page is locked
    32'he110060f,  // NDEF, version 1.0, 48 bytes, read-only
    16'h030d,  // a message of 13 bytes:
    {24'hd10109, "T"},  // its only record, of text, with 9 bytes:
    {8'd2, "en", "tagkey"},
    8'hfe  // nothing follows
  };

  wire [9:0] address;
  wire read, write, written;
  reg data;
  (* ram_style = "block" *) reg cells[0:ADDRESSES-1];

  // A byte's low bit has the lowest address.
  integer n;
  initial begin
    for (n = 0; n < 8 * PUBLIC_BYTES; n = n + 1) cells[n] = PUBLIC[8*(PUBLIC_BYTES-1-n/8)+n%8];
    for (n = 8 * PUBLIC_BYTES; n < ADDRESSES; n = n + 1) cells[n] = 1'b0;
  end

  always @(posedge i_clk)
    if (write && !i_rst) cells[address] <= written;
    else if (read) data <= cells[address];

  tk_card #(
      .QUIET  (QUIET),
      .WHISPER(WHISPER)
  ) card (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_pause      (i_pause),
      .o_load       (o_load),
      .o_whisper    (o_whisper),
      .o_stuck      (o_stuck),
      .i_allow      (i_allow),
      .i_erase      (1'b0),
      .o_owned      (o_owned),
      .o_enrolled   (o_enrolled),
      .o_mem_address(address),
      .o_mem_read   (read),
      .o_mem_write  (write),
      .o_mem_data   (written),
      .i_mem_data   (data),
      .i_mem_busy   (1'b0)
  );
endmodule
