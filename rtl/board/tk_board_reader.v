// The board's reader: carries out version 3 of the serial protocol (docs/protocol-serial.md).
//
// It has no buffer of its own. tk_board_link plays a checked request out bit by bit, and
// waits for each answer, so frames go from there to the air and from the air to the serial
// line at the air's pace. The line carries 7 bits in 10 us and the air 1 in 9.4, so the link
// is back in time for each. Nothing waits for the host: a request that has begun always ends.
module tk_board_reader #(
    parameter [23:0]  HELLO      = 0,  // what the board holds
    parameter integer LEASE_BITS = 18  // a silent host loses the tag after 1 to 2 times 2^this ticks
) (
    input  wire        i_clk,      // 13.56 MHz
    output reg         o_ready,    // from one tick after configuration
    // From and to tk_board_link
    input  wire        i_valid,
    input  wire [ 1:0] i_command,
    input  wire [11:0] i_index,
    input  wire        i_bit,
    output reg         o_done,
    output reg         o_answer,
    // The host's switches
    output reg         o_claim,
    output reg         o_field,
    output reg         o_eve,
    output reg         o_refused,  // one clock
    // What the host may read
    input  wire [ 4:0] i_news,
    input  wire [63:0] i_key,
    input  wire        i_key_valid,
    // The air
    output wire        o_pause,
    input  wire        i_load
);
  localparam [7:0] VERSION = 8'd3;
  localparam [1:0] ASK_HELLO = 2'd0, ASK_WAIT = 2'd1, ASK_KEY = 2'd3;  // 2 is an exchange
  localparam integer SWITCH_BITS = 8, TIMER_BITS = 14, CLOCK_BITS = 19;
  localparam integer HEAD_BITS = SWITCH_BITS + TIMER_BITS;

  // ---- Time, in ticks of 1,024 clocks ----

  reg [9:0] cycle;
  reg [CLOCK_BITS-1:0] now;
  reg tick, lease_tick;

  initial {cycle, now, tick, lease_tick, o_ready} = 0;

  always @(posedge i_clk) begin
    cycle <= cycle + 1'b1;
    tick <= &cycle;
    lease_tick <= tick & &now[LEASE_BITS-1:0];
    if (tick) {now, o_ready} <= {now + 1'b1, 1'b1};
  end

  // ---- The walk through a request ----

  localparam [3:0]
      SWITCHES = 4'd0,  // the head: they are set, and the news goes back
      TIMER = 4'd1,  // the head: the timer is loaded
      WAIT = 4'd2,  // a wait: until the timer runs out
      TELL = 4'd3,  // the answers are those of a table
      MORE = 4'd4,  // an exchange: does a bit to send follow?
      SEND = 4'd5,  // that bit
      LISTEN = 4'd6,  // each bit that is heard, and then whether all was sound
      MARK = 4'd7,  // a 1, by which the host finds the end
      PAD = 4'd8;  // zeros

  reg [3:0] phase;
  reg [TIMER_BITS-1:0] timer;
  reg expired;
  reg waiting;  // a bit that was heard is not yet with the link
  wire sender_takes, sender_busy, heard, bit_arrives, heard_bit, frame_over, sound;

  // o_done comes a clock after its step, and the link's bit is a stale one in that clock.
  wire asked = i_valid & ~o_done;

  tk_board_miller sender (
      .i_clk  (i_clk),
      .i_cycle(cycle[6:0]),
      .i_valid(asked && phase == SEND),
      .i_bit  (i_bit),
      .o_take (sender_takes),
      .o_busy (sender_busy),
      .o_pause(o_pause)
  );

  tk_board_manchester receiver (
      .i_clk   (i_clk),
      .i_listen(phase == LISTEN),
      .i_load  (i_load),
      .o_heard (heard),
      .o_valid (bit_arrives),
      .o_bit   (heard_bit),
      .o_over  (frame_over),
      .o_sound (sound)
  );

  wire [7:0] news = {1'b0, i_news, o_field, o_claim};
  wire [31:0] hello = {HELLO, VERSION};
  // `now` is read just after a tick, and has gone out before the next.
  wire [63:0] clock = {{64 - HEAD_BITS - CLOCK_BITS{1'b0}}, now, {HEAD_BITS{1'b0}}};
  wire has_head = i_command != ASK_HELLO && i_command != ASK_KEY;
  wire table_bit =
      i_command == ASK_HELLO ? hello[i_index[4:0]] :
      i_command == ASK_KEY ? i_key_valid & i_key[~i_index[5:0]] : clock[i_index[5:0]];

  // From LISTEN on, the host's bits are zeros, and then a 1 that asks whether all has been told.
  wire last = i_bit;
  wire listened = heard ? frame_over : expired;

  // o_done and o_answer are registers, which keeps these choices off the link's longest path.
  reg may_step, answer;

  always @* begin
    {may_step, answer} = 2'b10;
    case (phase)
      SWITCHES: answer = news[i_index[2:0]];
      WAIT: may_step = 1'b0;
      TELL: answer = table_bit;
      MORE: may_step = i_bit | ~sender_busy;
      SEND: may_step = sender_takes;
      LISTEN: {may_step, answer} = {last | waiting | listened, ~last & (waiting ? heard_bit : sound)};
      MARK: answer = ~last;
      PAD: answer = last;
      default: ;
    endcase
  end

  wire step = asked & may_step;

  initial o_done = 0;

  always @(posedge i_clk) begin
    {o_done, o_answer} <= {step, answer};
    waiting <= phase == LISTEN && (bit_arrives || waiting && !step);
    expired <= timer == 0 && phase != TIMER;

    if (step && phase == TIMER) timer <= {i_bit, timer[TIMER_BITS-1:1]};
    else if (tick && timer != 0 && (phase == WAIT || phase == LISTEN)) timer <= timer - 1'b1;

    // The link's index is 0 all through the header of a reply.
    if (i_index == 0) phase <= has_head ? SWITCHES : TELL;
    else if (phase == WAIT) phase <= tick && expired ? TELL : WAIT;
    else if (step)
      case (phase)
        SWITCHES: if (i_index[2:0] == SWITCH_BITS[2:0] - 1'b1) phase <= TIMER;
        TIMER:
        if (i_index[4:0] == HEAD_BITS[4:0] - 1'b1) phase <= i_command == ASK_WAIT ? WAIT : MORE;
        MORE: phase <= i_bit ? SEND : LISTEN;
        SEND: phase <= MORE;
        LISTEN: if (!waiting) phase <= MARK;
        MARK: phase <= PAD;
        default: ;
      endcase
  end

  // ---- The switches ----

  reg idle;  // the host has asked nothing since the last lease_tick

  wire sets = step && phase == SWITCHES;

  initial {o_claim, o_field, o_eve, o_refused, idle} = 0;

  always @(posedge i_clk) begin
    if (sets && i_index[2:0] == 3'd0) o_claim <= i_bit;
    if (sets && i_index[2:0] == 3'd1) o_field <= i_bit;
    if (sets && i_index[2:0] == 3'd2) o_eve <= i_bit;
    o_refused <= sets && i_index[2:0] == 3'd3 && i_bit;

    // So the coil gets the tag back from a host that was killed.
    idle <= ~i_valid & (idle | lease_tick);
    if (lease_tick && idle && !i_valid) {o_claim, o_field, o_eve} <= 0;
  end
endmodule
