// A one-bit, one-port RAM that maps to block RAM. A rising edge with i_write
// high writes; any other reads, and o_data follows one clock later.
module tk_board_ram #(
    parameter integer ADDRESS_BITS = 12
) (
    input  wire                    i_clk,
    input  wire                    i_write,
    input  wire [ADDRESS_BITS-1:0] i_address,
    input  wire                    i_data,
    output reg                     o_data
);
  (* ram_style = "block" *) reg bits[0:(1<<ADDRESS_BITS)-1];

  always @(posedge i_clk)
    if (i_write) bits[i_address] <= i_data;
    else o_data <= bits[i_address];
endmodule
