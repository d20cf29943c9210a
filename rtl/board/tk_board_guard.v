// Keeps a tag from accepting once its pause detector has given a pulse that the
// protocol does not allow. A weak field stretches the pulses, and Eve could fill the
// middle of a long one to make it count twice (docs/front-end.md).
//
// o_sound is for the tag's i_allow. It must not reset or silence the tag: silence is
// how a tag accepts, so Eve could then pose as it.
//
// Times are clocks from the start of a pulse:
//
//   time     0        14              48        112                  288
//   i_pause  | either | high | either |   low   | the next may start  | too late for this frame
//
// - A pulse lasts 14 to 48 clocks, glitches included.
// - The low stretch refuses a pulse that Eve has split. A limit on length would pass each half.
// - No reader's frame has just one pause. A lone pulse is the tag's own load, tripping the
//   detector in a weak field. That shows only at 288, so the tag may have counted it by then.
module tk_board_guard (
    input  wire i_clk,    // 13.56 MHz, and running in pauses too
    input  wire i_rst,    // the tag's
    input  wire i_pause,  // asynchronous, as the tag gets it
    output reg  o_sound   // low from a bad pulse until the next reset
);
  // The protocol's limits on a pulse.
  localparam [8:0] SHORTEST = 9'd14, LONGEST = 9'd48;
  // A frame's pauses start 128 to 256 clocks apart. The rest is for the detector's jitter.
  localparam [8:0] SOONEST = 9'd112, LATEST = 9'd288;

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
  reg alone;  // no pulse came shortly before this one
  reg [8:0] age;  // the time in the picture above; it rests at LATEST between frames

  wire resting = age == LATEST;
  wire starts = seen & ~waking & age >= SOONEST;

  wire too_short = age == SHORTEST & ~seen;
  wire too_long_or_soon = age > LONGEST & age < SOONEST & seen;
  wire lone = resting & alone;

  always @(posedge i_clk) begin
    if (i_rst | starts) age <= 9'd1;
    else if (!resting) age <= age + 1'b1;
    waking  <= i_rst | waking & ~resting;
    alone   <= ~i_rst & (starts ? resting : alone);
    o_sound <= i_rst | o_sound & (waking | ~(too_short | too_long_or_soon | lone));
  end
endmodule
