// A behavioural model of the non-volatile memory that tk_card needs (docs/card.md).
// It is for simulation: whatever a real one leaves undefined is X here.
//
// i_rst stands for a power cut. It tears a write that is changing its bit, which then
// reads as X until it is written again.
/* verilator lint_off TIMESCALEMOD */
module tk_card_memory #(
    parameter         [640:0] CONTENTS     = 0,    // at the start of the simulation
    parameter integer         READ_CLOCKS  = 0,    // for which a read keeps it busy: at most 48
    parameter integer         WRITE_CLOCKS = 1356  // and a write; 130 must take under a second
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire [9:0] i_address,
    input  wire       i_read,
    input  wire       i_write,
    input  wire       i_data,
    output wire       o_data,
    output wire       o_busy
);
  reg [640:0] cells = CONTENTS;
  reg [9:0] address;  // of the last access
  reg data;  // that it read, or is writing
  reg writing = 1'b0;
  integer clocks_left = 0;

  assign o_busy = clocks_left > 0;
  assign o_data = o_busy ? 1'bx : data;

  always @(posedge i_clk)
    if (i_rst) begin
      if (o_busy && writing && cells[address] !== data) cells[address] <= 1'bx;
      clocks_left <= 0;
    end else if (o_busy) begin
      if (writing && clocks_left == 1) cells[address] <= data;
      clocks_left <= clocks_left - 1;
    end else if (i_read || i_write) begin
      {address, writing} <= {i_address, i_write};
      data <= i_write ? i_data : cells[i_address];
      clocks_left <= i_write ? WRITE_CLOCKS : READ_CLOCKS;
      if (i_write && WRITE_CLOCKS == 0) cells[i_address] <= i_data;
    end
endmodule
