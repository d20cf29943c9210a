// Stands in for the supply that a real tag draws from the field, and notes for the
// LEDs what the tag did while it had power.
module tk_board_supply (
    input  wire i_clk,
    input  wire i_pause,    // asynchronous; high while there is no field
    output reg  o_powered,  // low from power-up, and after 2,048 clocks with no field
    output wire o_wakes,    // the first clock with power

    input  wire i_has_key,
    input  wire i_stuck,
    output wire o_new_key,  // one clock, when i_has_key rises
    // These outlast the field, until it comes back. A pause counts when it ends.
    output reg  o_heard,
    output reg  o_had_key,
    output reg  o_was_stuck
);
  reg [1:0] field;  // two registers, against metastability
  reg [10:0] charge;  // lasts 151 us: far longer than a pause, and far shorter than a reader's reset
  reg was_powered;

  initial {field, charge, o_powered, was_powered, o_heard, o_had_key, o_was_stuck} = 0;

  always @(posedge i_clk) begin
    field <= {field[0], ~i_pause};
    if (field[1]) charge <= ~11'd0;
    else if (charge != 0) charge <= charge - 1'b1;
    {was_powered, o_powered} <= {o_powered, charge != 0};
  end

  wire running = o_powered & was_powered;

  assign o_wakes   = o_powered & ~was_powered;
  assign o_new_key = running & i_has_key & ~o_had_key;

  always @(posedge i_clk)
    if (running) begin
      if (field == 2'b01) o_heard <= 1'b1;
      if (i_stuck) o_was_stuck <= 1'b1;
      o_had_key <= i_has_key;
    end else if (o_wakes) {o_heard, o_had_key, o_was_stuck} <= 0;
endmodule
