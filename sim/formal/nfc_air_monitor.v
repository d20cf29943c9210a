// The times of docs/protocol-nfc.md, in plain counts of clocks since the last pause.
// i_pause is high if there was a pause at any moment since the last rising edge. So
// it stands for a runt too, and for a pause in which the clock stopped.
module nfc_air_monitor (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_pause,
    input  wire        i_deaf,
    input  wire [ 1:0] started,      // one and two clocks after the first reset
    input  wire [18:0] i_registers,  // all of tk_nfc_air's but o_sending, for the lemmas
    output reg         paused,       // one clock late; a reset acts as a pause
    output reg  [ 6:0] age,          // clocks of unbroken carrier, up to 127
    output reg  [15:0] at,           // the bit time since a turn, and the clock in it
    output wire        fresh,
    output wire        symbol,
    output wire        settled,
    output wire        bit_ends,
    output wire        turn
);
  localparam [6:0] SETTLED = 51, LONG = 115;
  localparam [15:0] PERIOD = 511 * 128, FIRST_TURN = 10 * 128 + 83, START = PERIOD - FIRST_TURN;

  assign fresh = age < LONG;
  assign symbol = paused && age >= SETTLED;
  assign settled = !paused && age == SETTLED - 1;
  assign bit_ends = !paused && &at[6:0];
  assign turn = !paused && at == PERIOD - 1;

  reg [8:0] steps;  // of the timer, for the lemmas

  always @(posedge i_clk) begin
    paused <= i_rst || (i_pause && !i_deaf);
    age <= paused ? 0 : age + 7'(age < 127);
    at <= paused ? START : turn ? 0 : at + 1;
    if (fresh || &at[4:0]) steps <= fresh || steps == 510 ? 0 : steps + 1;
  end

  // The timer takes a step a quarter, and 512 is 1 more than its period, which divides PERIOD's quarters.
  localparam [9:0] AT_TURN = 10'((FIRST_TURN - 16'(LONG)) / 16'd32);
  wire [9:0] laps = 10'(at[15:14]) + 10'(at[13:5]) + AT_TURN - 10'(steps);
  // Each quarter of a fresh time clears one more bit in every three.
  wire [2:0] cleared = {age > 82, age > 50, age > 18};
  wire [8:0] timer;

  count_monitor #(9, 'h110) register (13'(steps), timer);

  always @* begin
    if (started[0])
      lemma_pause : assert (i_registers[18:17] == {!i_pause, paused} && (started[1] || paused));
    if (started[1]) begin
      lemma_age : assert (at < PERIOD && (age == 127 || at == START + 16'(age)));
      lemma_grid : assert (i_registers[16:9] == {fresh, ~(at[6] ^ at[5]), at[6], ~at[4:0]});
      if (fresh) lemma_timer_clears : assert ((i_registers[8:0] & {3{cleared}}) == 0);
      if (age > 0)
        lemma_steps : assert (fresh ? steps == 0 : steps < 511 && (laps == 0 || laps == 511));
      if (!fresh && !paused) lemma_timer : assert (i_registers[8:0] == timer);
    end
  end
endmodule
