// For nfc_proof: what a tag must do by docs/protocol-nfc.md, from its inputs since
// the last reset. A reset clears all of this.
localparam integer SUM_BITS = KEY_BITS == 64 ? 88 : 154;
localparam [12:0] TOTAL = KEY_BITS == 64 ? 2047 : 3570, OPENING_TURNS = 13'(QUIET);
localparam [7:0] WIPE_STEPS = 88;  // enough at either width: see syndrome_proof
localparam [1:0] OPENING = 0, PAIRING = 1, CLOSING = 2, DONE = 3;

reg [1:0] phase;
reg [12:0] turns;  // in this silence
reg [12:0] count;  // one for each pause, and one more for a 0; it starts again after TOTAL
reg one;  // the last symbol was a 1, and its draw is not over
reg odd;  // the parity of a check or, in a draw, the bit
reg had_zero;  // since the last turn; a request for a draw must have none
reg failed, sending;
reg [7:0] wiping;  // clocks that the key register's wipe still needs

wire paused, fresh, symbol, settled, bit_ends, turn;
wire [6:0] age;
wire [15:0] at;

wire quiet = phase == OPENING || phase == CLOSING, accepted = phase >= CLOSING;
wire drawing = bit_ends && sending && one, sample = drawing && !turn;
wire tallied = settled || (symbol && fresh), counts = tallied && phase == PAIRING;
wire [12:0] last_turn = accepted ? 2 * OPENING_TURNS : OPENING_TURNS - 1;
wire silence_ends = turn && turns == last_turn;

nfc_air_monitor air (.*, .i_deaf(quiet));

always @(posedge i_clk) begin
  if (wiping > 0) wiping <= wiping - 1;
  // A pause in the very clock of acceptance is still heard, and takes two turns off the silence.
  if ((quiet && turn) || (phase == CLOSING && tallied)) turns <= silence_ends ? 0 : turns + 1;
  if (quiet && silence_ends) phase <= phase + 1;
  if (counts) count <= count == TOTAL ? 1 : count + 1;
  if (counts && settled && count == TOTAL - 1 && !failed) phase <= CLOSING;
  if (symbol) {one, odd} <= {!fresh, odd ^ (fresh || o_key[KEY_BITS-1])};
  if (sample || turn) odd <= sample && i_random;
  had_zero <= !turn && (had_zero || (symbol && fresh));
  if (turn && (one ? had_zero : odd) && phase == PAIRING) failed <= 1;
  if (quiet || (turn && sending)) one <= 0;
  if (turn) sending <= !sending && !quiet;
  else if (paused || (bit_ends && !one && at[15:7] == 9)) sending <= 0;
  if (i_rst) {phase, turns, count, failed, wiping} <= {OPENING, 27'd0, WIPE_STEPS};
end
