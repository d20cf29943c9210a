// tk_card_core keeps its key and obeys only its owner, from any power-up state and under any
// pauses, memory and inputs. What holds for the bit `n` of an answer holds for all 56, since n is
// any number. card_simon_proof shows what the cipher makes of the block.
module card_core_proof #(
    parameter integer STEERED = 0  // 1 brings a kept card and a reader, for covers and seeded faults
) (
    input wire       i_clk,
    input wire       i_reset,
    input wire       i_heard,
    input wire       i_random,
    input wire       i_allow,
    input wire       i_erasing,
    input wire       i_memory,
    input wire       i_memory_busy,
    input wire [2:0] i_dice
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [63:0] \card.block ;
  wire [7:0] \card.type_a.position , \card.type_a.header , \card.life.purpose ;
  wire [3:0] \card.type_a.o_argument ;
  wire [15:0] \card.type_a.frames.crc ;
  wire [2:0] \card.life.job ;
`endif

  localparam [0:0] FREE = STEERED == 0;
  localparam [9:0] KEY = 512, FLAG = 640;

  reg [1:0] started = 0;
  reg [5:0] any;  // it keeps its power-up value
  reg fetching_flag, booted;
  reg in_access;  // the memory is busy only after a strobe or a reset, for as long as it likes

  wire steered, o_load, o_whisper, o_sample, o_owned, o_enrolled, o_mem_read, o_mem_write, o_mem_data;
  wire [9:0] o_mem_address;
  wire i_rst = !started[1] || (i_reset && FREE), i_pause = FREE ? i_heard : steered;
  wire i_erase = i_erasing && FREE, i_mem_busy = i_memory_busy && in_access && FREE;
  wire i_mem_data = FREE ? i_memory : !booted;
  wire unused = ^{o_load, o_whisper, o_sample, o_owned, o_enrolled};

  tk_card_core #(.QUIET(1)) card (.*);
  card_reader_monitor reader (i_clk, !i_rst, card.block[55:0], i_dice, steered);

  `define TYPE_A card.type_a
  `include "card_type_a_monitor.vh"
  `undef TYPE_A

  // ---- The memory's port ----

  reg shows_private;  // the last read was of the key or the flag
  reg erasing;  // i_erase was high when the flag came after the last reset, and that work goes on

  wire working = card.life.working;

  always @(posedge i_clk) begin
    started <= {started[0], 1'b1};
    any <= any;
    in_access <= i_rst || o_mem_read || o_mem_write || i_mem_busy;
    if (o_mem_read) {shows_private, fetching_flag} <= {o_mem_address >= KEY, o_mem_address == FLAG};
    if (!working) erasing <= 0;
    if (fetching_flag && !i_mem_busy && !booted) {booted, erasing} <= {1'b1, i_erase};
    if (i_rst) {fetching_flag, booted, erasing} <= 0;
  end

  // ---- A nonce, and its answer ----

  wire [5:0] n = any < 56 ? any : 0;
  wire [63:0] next_block = {card.block_bit, card.block[63:1]};
  wire [7:0] purpose = next_block[63:56];
  wire at_n = position == 8'(n), starts = card.starts && !card.cipher_busy;
  wire nonce = card.type_a.o_argument[1] && replying, answer = card.type_a.o_argument == 1;

  localparam [2:0] NONE = 0, DRAWING = 1, ENCRYPTING = 2, WAITING = 3, ANSWERED = 4, OBEYING = 5;

  reg [2:0] stage;
  reg drawn;  // bit n of the nonce, with the UID's added
  reg wanted;  // bit n of the ciphertext
  reg order;  // KEEP, and not RELEASE

  // The end of any frame but a right answer ends it all.
  always @(posedge i_clk) begin
    case (stage)
      DRAWING: if (starts && nonce) {stage, order} <= {ENCRYPTING, purpose[0]};
      ENCRYPTING: if (!card.encrypting) {stage, wanted} <= {WAITING, card.block[n]};
      WAITING: if (takes && at_n) stage <= taken == wanted ? ANSWERED : NONE;
      OBEYING: if (!working) stage <= NONE;
      default: ;
    endcase
    if (ends) stage <= stage == ANSWERED && card.accept && answer ? OBEYING : NONE;
    if (card.life_samples && at_n) {stage, drawn} <= {DRAWING, i_random ^ (n < 32 && i_mem_data)};
    if (i_rst) stage <= NONE;
  end

  always @*
    if (started[1]) begin
      if (receiving || loud) frames_see_no_private_bit : assert (!shows_private);
      if (o_mem_write)
        writes_need_a_right_answer :
        assert (erasing ? !o_mem_data : stage == OBEYING && card.life.keep == order);
      if (starts && nonce)
        nonce_is_fresh : assert (stage == DRAWING && next_block[n] == drawn && purpose[7:1] == 3);
      if (starts && !nonce) proof_is_no_answer : assert (purpose < 4);

      order_obeyed : cover (o_mem_write && !erasing);
      answer_refused : cover (stage == WAITING && takes && at_n && taken != wanted);
    end

  `include "card_core_lemmas.vh"
endmodule
