// The tag's controller: where the pairing stands, and what each block does there.
//
// A pairing is a run of frames, each in one of eight phases (docs/protocol.md).
// A frame passes through these stages:
//
//   DATA -> [CHECK] -> VOTE1 -> VOTE2 -> TURN -> DATA of the next frame
//    | ^                                  |  \-> ACK -> END, key accepted
//    DETOUR                               \----------> END, alarm
//
// Only the vote moves the phase, and its two slots must differ. Added energy can
// therefore raise the alarm, but cannot put tag and reader out of step.
/* verilator lint_off TIMESCALEMOD */
module tk_control #(
    parameter integer WORD = 32  // DATA positions in a frame: the hash width
) (
    input  wire       i_clk,
    input  wire       i_rst,
    // The link and the key, as on tk_tag.
    input  wire       i_random,
    input  wire       i_slot,
    input  wire       i_rx,
    output wire       o_ready,
    output wire       o_raw,
    output wire       o_tx,
    output wire       o_key_shift,
    output wire       o_key_valid,
    output wire       o_alarm,
    // The RAM and tk_address. Every access advances the cursor.
    output wire       o_ram_en,
    output wire       o_ram_we,
    output wire       o_ram_wdata,
    input  wire       i_ram_rdata,
    output wire       o_address_load,
    output wire       o_address_rewind,
    output wire       o_address_select,
    input  wire [2:0] i_address_order,
    input  wire       i_address_mark,
    input  wire       i_address_last,
    // tk_parity
    output wire       o_parity_clear,
    output wire       o_parity_valid,
    output wire       o_parity_bit,
    input  wire       i_parity,
    // tk_compare, whose other input is i_rx
    output wire       o_compare_clear,
    output wire       o_compare_valid,
    output wire       o_compare_expected,
    input  wire       i_equal,
    // tk_berger
    output wire       o_berger_step,
    output wire       o_berger_check,
    output wire       o_berger_bit,
    input  wire       i_berger,
    // tk_hash
    output wire       o_hash_step,
    output wire       o_hash_load,
    output wire       o_hash_chain,
    output wire       o_hash_drain,
    output wire       o_hash_bit,
    input  wire       i_hash_digest,
    input  wire       i_hash_point
);
  localparam [2:0] HELLO = 3'd0, DISTIL = 3'd1, QUERY = 3'd2, CONFIRM = 3'd3;
  localparam [2:0] IDENTIFY = 3'd4, VERIFY = 3'd5, SEED = 3'd6, EMIT = 3'd7;
  localparam [2:0] DATA = 3'd0, DETOUR = 3'd1, CHECK = 3'd2, VOTE1 = 3'd3;
  localparam [2:0] VOTE2 = 3'd4, TURN = 3'd5, ACK = 3'd6, END = 3'd7;

  reg [2:0] phase, stage;

  wire hello = phase == HELLO, distil = phase == DISTIL, query = phase == QUERY;
  wire confirm = phase == CONFIRM, identify = phase == IDENTIFY, verify = phase == VERIFY;
  wire seed = phase == SEED, emit = phase == EMIT;
  wire data = stage == DATA, detour = stage == DETOUR, check = stage == CHECK;
  wire vote1 = stage == VOTE1, vote2 = stage == VOTE2, turn = stage == TURN;
  wire ended = stage == END;

  wire hashed = distil | query | confirm;  // the frame enters the digest
  wire coded = hello | identify | verify | seed;  // the frame carries check bits
  wire fetches = verify | seed | emit;  // its turn fetches a string word for the next seed

  // A detour is the reply to a group of raw slots, or a hop through the string.
  wire reply = detour & distil;
  wire hop = detour & ~distil;

  assign o_ready = ~(turn | hop | (data & (confirm | emit)));
  wire go = i_slot | ~o_ready;

  // ---- Position in the frame ----

  wire first, last, check_last, group_first, group_last, addressing, answering;
  wire leave = data & (distil ? group_last : query & ~addressing & ~answering & i_rx);
  wire hopping = hop & ~i_address_mark;
  // A slot that starts a detour is counted, and hashed, when the detour ends.
  wire step = go & (data | detour | check | turn) & ~leave & ~hopping;

  tk_position #(
      .WORD(WORD)
  ) position (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_step       (step),
      .i_check      (check),
      .i_query_frame(query & vote2 & go),
      .i_rounds     (i_address_order),
      .o_first      (first),
      .o_last       (last),
      .o_check_last (check_last),
      .o_group_first(group_first),
      .o_group_last (group_last),
      .o_addressing (addressing),
      .o_answering  (answering)
  );

  // ---- Next stage and phase ----

  // The hello frame's turn wipes the RAM, and lasts until it is through.
  wire turned = turn & last & (~hello | i_address_last);
  wire voted_next = i_parity;

  reg [2:0] next_stage, next_phase;

  always @* begin
    case (stage)
      DATA, DETOUR: next_stage = leave | hopping ? DETOUR : !last ? DATA : coded ? CHECK : VOTE1;
      CHECK: next_stage = check_last ? VOTE1 : CHECK;
      VOTE1: next_stage = VOTE2;
      VOTE2: next_stage = TURN;
      TURN: next_stage = !turned ? TURN : !i_equal ? END : emit & voted_next ? ACK : DATA;
      default: next_stage = END;
    endcase
    case (phase)
      HELLO: next_phase = DISTIL;
      DISTIL: next_phase = voted_next ? QUERY : DISTIL;
      QUERY: next_phase = voted_next ? CONFIRM : QUERY;
      CONFIRM: next_phase = voted_next ? IDENTIFY : CONFIRM;
      IDENTIFY: next_phase = VERIFY;
      SEED: next_phase = voted_next ? EMIT : SEED;
      default: next_phase = SEED;
    endcase
  end

  always @(posedge i_clk) begin
    if (go) stage <= next_stage;
    if (turned) phase <= next_phase;
    if (i_rst) {phase, stage} <= {HELLO, DATA};
  end

  // ---- The link and the key ----

  // A tag that has ended sends energy in every slot, so nobody can speak for it.
  assign o_tx = ended | (reply & i_equal) | (data & query & answering & i_parity) |
      (identify & ((data & i_hash_point) | (check & i_berger)));
  assign o_raw = data & distil;
  assign o_key_shift = data & emit;
  assign o_key_valid = ended & i_equal;
  assign o_alarm = ended & ~i_equal;

  // ---- The RAM: a read runs one clock ahead of the step that uses it ----

  wire read_hop = (go & leave & query) | hopping;
  wire read_fetch = fetches & ((go & vote2) | (turn & ~last));
  wire read_confirm = (turned & next_phase == CONFIRM) | (data & confirm & ~last);
  wire write = (hello & turn) | (go & reply & i_equal);

  assign o_ram_en = read_hop | read_fetch | read_confirm | write;
  assign o_ram_we = hello | distil;
  assign o_ram_wdata = distil & i_parity;
  assign o_address_load = go & data & query & addressing;
  assign o_address_rewind = go & data & (hello | verify | emit);
  assign o_address_select = go & data & (hello | (query & addressing));

  // ---- Parity: of a hop, or of just the slot before (a raw bit, a vote) ----

  assign o_parity_clear = go & (vote1 | (data & (distil | addressing)));
  assign o_parity_valid = hop | (go & (vote1 | o_raw));
  assign o_parity_bit = hop ? i_ram_rdata : i_rx;

  // ---- Comparator: a difference drops a group; anywhere else it is the alarm ----

  assign o_compare_clear = i_rst | (go & reply);
  assign o_compare_valid =
      go & (vote2 | (check & ~identify) | (data & (verify | (distil & ~group_first))));
  assign o_compare_expected =
      vote2 ? ~i_parity : check ? i_berger : distil ? i_parity : i_hash_digest;

  // ---- Berger counter: counts every frame; the turn flushes an unused count ----

  assign o_berger_step = step;
  assign o_berger_check = ~data;
  assign o_berger_bit = identify ? i_hash_point : i_rx;

  // ---- Hash ----

  wire data_bit =
      (hello & i_random) | (query & (answering ? i_parity : i_rx)) | (confirm & i_ram_rdata) |
      (identify & first) | (seed & i_rx);

  assign o_hash_step = step & ~check;
  assign o_hash_load = (data & hello) | (turn & fetches);
  assign o_hash_chain = hashed;
  assign o_hash_drain = hashed ? turn : ~seed;
  // A detour hashes the reply, or the 1 that asked for the hop: i_equal is both.
  assign o_hash_bit = (data & data_bit) | (detour & i_equal) | (turn & fetches & i_ram_rdata);
endmodule
