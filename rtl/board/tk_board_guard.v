// Keeps a tag from accepting once its pause detector has given a pulse that the
// protocol does not allow. A weak field stretches the pulses, and Eve could fill the
// middle of a long one to make it count twice (docs/front-end.md).
//
// o_sound is for the tag's i_allow. It must not reset or silence the tag: silence is
// how a tag accepts, so Eve could then pose as it.
//
// Times are clocks from the start of a pulse:
//
//   time     0        14              48                 112      128
//   i_pause  | either | high | either |       low        | the next may start
//
// So a pulse lasts 14 to 48 clocks, glitches included. The low stretch does the real
// work. A limit on length alone would pass the two halves of a pulse that Eve has split.
module tk_board_guard (
    input  wire i_clk,    // 13.56 MHz, and running in pauses too
    input  wire i_rst,    // the tag's
    input  wire i_pause,  // asynchronous, as the tag gets it
    output reg  o_sound   // low from a bad pulse until the next reset
);
  // The protocol's limits on a pulse.
  localparam [6:0] SHORTEST = 7'd14, LONGEST = 7'd48;
  // A reader's pauses start at least 128 clocks apart. This leaves the detector 16 for jitter.
  localparam [6:0] SOONEST = 7'd112;

  // As in tk_nfc_air_core, `calm` remembers a pulse that no clock edge saw. That keeps
  // `seen` high for one clock more than the pin: from time 0 to time N, for N clocks.
  reg calm, sampled, seen;

  always @(posedge i_clk or posedge i_pause)
    if (i_pause) calm <= 1'b0;
    else calm <= 1'b1;

  always @(posedge i_clk) {seen, sampled} <= {sampled, ~calm};  // two, against metastability

  // The detector may chatter as the field comes on, so a reset starts one round of
  // the timer in which nothing is judged. The tag is deaf for far longer.
  reg waking;
  reg [6:0] age;  // the time in the picture above; it rests at 0 between pulses

  wire round_ends = age == SOONEST - 1'b1;
  wire too_short = age == SHORTEST & ~seen;
  wire too_long_or_soon = age > LONGEST & seen;

  always @(posedge i_clk) begin
    if (i_rst | round_ends) age <= 7'd0;
    else if (age != 0 | seen | waking) age <= age + 1'b1;
    waking  <= i_rst | waking & ~round_ends;
    o_sound <= i_rst | o_sound & (waking | ~(too_short | too_long_or_soon));
  end
endmodule
