// The card's life cycle: its own three commands, and the key's way into and out of the
// non-volatile memory (docs/protocol-card.md).
//
// Every command fills the cipher's block with 56 bits and a purpose byte of the card's own
// choosing, and has it encrypted:
//
//   PROVE   The bits are the reader's challenge, and the purpose tells the card's state.
//           The reply is the ciphertext.
//   NONCE   The bits are random, and are the reply. The purpose is the order that the reader
//           wants to give, KEEP or RELEASE. The ciphertext stays in the block.
//   ANSWER  The reader's bits must equal that ciphertext, which they push out. The card then
//           writes its memory, and replies as to a PROVE with those bits for a challenge.
/* verilator lint_off TIMESCALEMOD */
module tk_card_life (
    input wire i_clk,
    input wire i_rst,

    // As in tk_card.
    input  wire       i_erase,
    output wire       o_owned,
    output wire       o_enrolled,
    output wire [9:0] o_mem_address,
    output wire       o_mem_read,
    output wire       o_mem_write,
    output wire       o_mem_data,
    input  wire       i_mem_data,
    input  wire       i_mem_busy,

    // The source, and the pairing.
    input  wire i_random,
    output wire o_sample,
    output reg  o_loaded,  // the key of this power-up is the memory's

    // From and to tk_card_type_a, which describes them.
    input  wire [8:0] i_address,
    input  wire       i_moves,
    output wire       o_hold,
    output wire       o_count,
    output wire       o_wrong,
    input  wire       i_step,
    input  wire       i_bit,
    input  wire       i_end,
    input  wire       i_replying,
    input  wire       i_own,
    input  wire [3:0] i_argument,
    output wire       o_has_body,
    input  wire       i_accept,
    output wire       o_own_bit,

    // The cipher, and its two shift registers. i_key_bit and i_block_bit leave them next.
    output wire o_start,
    input  wire i_encrypting,
    input  wire i_cipher_busy,
    input  wire i_key_bit,
    output wire o_key_shift,
    output wire o_key_bit,
    input  wire i_block_bit,
    output wire o_block_shift,
    output wire o_block_bit
);
  //   kept written   the card is
  //     0     0      blank, or a candidate if it has paired
  //     1     0      kept since before this power-up
  //     1     1      newly kept
  //     0     1      released
  reg kept, written;
  reg keep;  // the order that the last nonce was for: KEEP, and not RELEASE
  // The block holds the answer to a nonce, and no frame has ended since. It stays set while a
  // right answer is carried out, unless a bit reads back wrong. Every write needs it.
  reg armed;

  // ---- The commands ----
  //
  // The argument is 0 for PROVE, 1 for ANSWER, 2 for NONCE to release, and 3 for NONCE to keep.

  wire nonce = i_argument[1];
  wire answer = i_argument[1:0] == 2'b01;
  wire proving = i_argument[1:0] == 2'b00;

  assign o_has_body = ~nonce;

  // The purpose shifts in while the first byte of the CRC passes, so a frame that is cut
  // short never starts the cipher, and no frame can choose the purpose.
  //
  //   i_address   the block takes
  //   0 to 31     a bit of the frame, plus one of the UID
  //   32 to 55    a bit of the frame
  //   56 to 63    a bit of the purpose; the last starts the cipher
  //   64 on       nothing
  //
  //   command     its purpose
  //   PROVE       0 to 3: the card's state, as {written, kept}
  //   ANSWER      2 or 3: the state to which the order leads
  //   NONCE       6 or 7: the order
  wire in_purpose = &i_address[5:3];
  wire [7:0] purpose = {5'd0, nonce, proving ? {written, kept} : {1'b1, keep}};
  // The UID is added to the first 32 bits, so that a proof passes under no other. The memory
  // shows it unasked, as it is read at the frame's position.
  wire uid_bit = ~i_address[5] & i_mem_data;

  assign o_block_shift = i_own & i_step & ~i_address[6];
  assign o_block_bit = in_purpose ? purpose[i_address[2:0]] : i_bit ^ uid_bit;
  assign o_own_bit = nonce ? i_random : i_block_bit;
  assign o_sample = o_block_shift & nonce & i_replying;
  // A nonce fills the block as it is sent. The other two commands fill it as they are heard, and
  // their replies only empty it.
  assign o_start = o_block_shift & &i_address[5:0] & (nonce | ~i_replying);

  wire compares = o_block_shift & answer & ~i_replying & ~in_purpose;
  wire wrong_answer = compares & (~armed | i_bit != i_block_bit);
  wire unknown_command = i_own & i_argument[3:2] != 0;
  wire too_soon = o_start & i_cipher_busy;

  wire released = written & ~kept;
  wire arms = o_start & nonce & ~i_cipher_busy & ~released;
  wire obeys = i_accept & answer;

  // ---- The memory ----
  //
  // Power can fail at any clock, so the flag is cleared before the key changes, and set only
  // when all of it has read back right. RELEASE and erasing go the same way with zeros.
  //
  //   reset -> BOOT --flag set--> LOAD -> IDLE
  //   order or erase -> CLEAR -> CLEARED -> WRITE -> CHECK -> SEAL -> IDLE
  //   KEEP, when kept already -----------------------------> SEAL
  //
  // CLEAR writes the flag as 0, and CLEARED reads that back. WRITE and CHECK do the same for each
  // bit of the key. SEAL writes the flag's final value. Alone, it firms up a flag whose first write
  // was cut short.
  //
  // Any eight codes would work. The proofs' lemmas repeat these.

  localparam [2:0] IDLE = 3'd3, BOOT = 3'd0, LOAD = 3'd1, CLEAR = 3'd6;
  localparam [2:0] CLEARED = 3'd4, WRITE = 3'd7, CHECK = 3'd5, SEAL = 3'd2;

  reg [2:0] job;
  reg pending;  // the memory has yet to be told of the present address

  wire working = job != IDLE;
  wire on_key = job == LOAD | job == WRITE | job == CHECK;
  wire on_flag = working & ~on_key;
  wire writing = job == CLEAR | job == WRITE | job == SEAL;
  wire checking = job == CLEARED | job == CHECK;

  wire asks = pending & ~i_mem_busy & ~i_rst;
  // The cipher has the key until it is no longer busy.
  wire bit_done = working & ~pending & ~i_mem_busy & ~i_cipher_busy;
  wire job_done = bit_done & (on_flag | &i_address[6:0]);

  // Between jobs this is the frame's address, which is below 512 and so public. In a job the count
  // runs from 0 to 127 over the key, at 512, and stands at 0 for the flag, at 512 + 128.
  assign o_mem_address = {working, i_address[8], i_address[7] | on_flag, i_address[6:0]};
  assign o_mem_write = asks & writing & armed;
  assign o_mem_read = asks & ~writing;
  assign o_mem_data = keep & (on_key ? i_key_bit : job == SEAL);

  // Each pass over the key takes the count once round, and so leaves it at 0.
  assign o_count = bit_done & on_key;
  // Writing zeros leaves the key alone: on erase, the register is still the pairing's.
  assign o_key_shift = o_count & (keep | job == LOAD);
  assign o_key_bit = job == LOAD ? i_mem_data : i_key_bit;

  wire misread = bit_done & checking & i_mem_data != o_mem_data;
  wire erases = job_done & job == BOOT & i_erase;
  wire sealed = job_done & job == SEAL;

  reg [2:0] next_job;
  always @*
    case (job)
      IDLE:    next_job = kept & keep ? SEAL : CLEAR;
      BOOT:    next_job = i_erase ? CLEAR : i_mem_data ? LOAD : IDLE;
      CLEAR:   next_job = CLEARED;
      CLEARED: next_job = WRITE;
      WRITE:   next_job = CHECK;
      CHECK:   next_job = SEAL;
      default: next_job = IDLE;
    endcase

  // `armed` rises when a nonce is encrypted, or when erasing begins. It falls at the end of any
  // frame but a right answer, at a bit that reads back wrong, and when the job is done. A job that
  // has lost it runs on to its end, but writes nothing and changes no state.
  always @(posedge i_clk) begin
    if (obeys | job_done) job <= next_job;
    pending <= i_rst | i_moves | bit_done | pending & i_mem_busy;
    if (arms | erases) armed <= 1'b1;
    else if (i_end & ~obeys | misread | sealed) armed <= 1'b0;
    if (i_accept & nonce) keep <= i_argument[0];
    if (job == LOAD) o_loaded <= 1'b1;
    if (job == LOAD) kept <= 1'b1;
    if (job == CLEAR) {kept, written} <= 2'b00;
    if (sealed & armed) {kept, written} <= {keep, 1'b1};
    if (i_rst) {job, armed, keep, o_loaded, kept, written} <= {BOOT, 5'd0};
  end

  // A memory that fails gets no receipt.
  assign o_wrong = wrong_answer | unknown_command | too_soon | working & ~armed;
  assign o_hold = working | i_encrypting;
  assign o_owned = kept & o_loaded;
  assign o_enrolled = kept & ~o_loaded;
endmodule
