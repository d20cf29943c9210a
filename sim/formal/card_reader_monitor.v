// Steering, for covers and seeded faults only: a reader that takes a card whose UID is 0 from
// WUPA to an order, and then halts it. It sends one frame in each 256 bit times. No proof depends on it.
module card_reader_monitor (
    input  wire        i_clk,
    input  wire        i_run,     // it starts from the first frame when this rises
    input  wire [55:0] i_answer,  // the card's own, which a right ANSWER copies
    input  wire [ 2:0] i_dice,
    output wire        o_pause
);
  localparam integer MOST_BYTES = 11, AIR_BITS = 9 * MOST_BYTES + 1;

  reg [2:0] frame;
  reg [7:0] place;  // in bit times
  reg [6:0] phase;
  reg [AIR_BITS-1:0] air;  // the start bit, and then the frame
  reg [7:0] length;  // up to the 0 that ends it
  reg previous;

  // Gives `length` and `air`. A size of 0 stands for a short frame.
  function automatic [8+AIR_BITS-1:0] encode(input [71:0] body, input integer size);
    integer i;
    reg [15:0] crc;
    reg [8*MOST_BYTES-1:0] whole;
    crc = 16'h6363;
    for (i = 0; i < 72; i = i + 1)
      if (i < 8 * size) crc = crc >> 1 ^ (crc[0] != body[i] ? 16'h8408 : 0);
    whole = 88'(body) | 88'(crc) << 8 * size;
    encode = {8'(1 + 9 * (size + 2)), AIR_BITS'(0)};
    for (i = 0; i < MOST_BYTES; i = i + 1)
      if (i < size + 2) encode[1+9*i+:9] = {~^whole[8*i+:8], whole[8*i+:8]};
    if (size == 0) encode = {8'd8, AIR_BITS'({body[6:0], 1'b0})};
  endfunction

  always @(posedge i_clk) begin
    {place, phase} <= {place, phase} + 1;
    if (&phase) {air, previous} <= {1'b0, air};
    if (&{place, phase}) begin
      frame <= frame + 1;
      case (frame)  // each has its first byte lowest, and one ANSWER in four is wrong
        0: {length, air} <= encode(72'h52, 0);
        1: {length, air} <= encode(72'h7093, 7);
        2: {length, air} <= i_dice[0] ? encode(72'h0310, 2) : encode(72'h0210, 2);
        3: {length, air} <= encode({i_answer ^ {56{&i_dice[2:1]}}, 16'h0110}, 9);
        4: {length, air} <= encode(72'h0050, 2);
        default: {length, air} <= encode(72'h26, 0);
      endcase
    end
    if (!i_run) {frame, place, phase, length} <= {3'd0, 8'd240, 7'd0, 8'd0};
  end

  // Modified Miller, with pauses of a quarter of a bit time.
  assign o_pause = i_run && place <= length && (air[0] ? phase / 32 == 2 : phase / 32 == 0 && !previous);
endmodule
