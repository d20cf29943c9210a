// The iCE40 demo at its pins (docs/slots-board.md). The serial line runs at 1M baud.
module tk_board #(
    parameter integer CLOCK_MHZ   = 12,   // at least 8
    parameter integer HASH_BITS   = 32,   // this and the next are tk_tag's
    parameter integer MEMORY_BITS = 4096,
    parameter [4:0]   LEDS_LOW    = 0,    // a 1 for each LED that a low level lights
    parameter [0:0]   BUTTON_LOW  = 0,    // 1 if the button reads low when pressed
    parameter integer FORM        = 0,    // the tag: 0 buffered, 1 stream, 2 uplink
    parameter integer GROUP       = 4,    // this and the next are tk_stream's
    parameter integer KEY_BITS    = 64
) (
    input  wire       i_clk,
    input  wire       i_rx,
    output wire       o_tx,
    input  wire       i_button,
    output wire [4:0] o_leds     // from bit 0: ready, distil, reconcile, key, alarm
);
  generate
    if (CLOCK_MHZ < 8) begin : g_bad_clock
      tk_error_CLOCK_MHZ_must_be_at_least_8 error ();
    end
    if (FORM < 0 || FORM > 2) begin : g_bad_form
      tk_error_FORM_must_be_0_1_or_2 error ();
    end
  endgenerate

  // Block RAM reads zero for a few microseconds after configuration: wait that out.
  reg [8:0] age;
  reg [1:0] button;  // two registers, against metastability

  wire rst = ~age[8];

  initial age = 0;

  always @(posedge i_clk) begin
    if (rst) age <= age + 1'b1;
    button <= {button[0], i_button ^ BUTTON_LOW};
  end

  wire line, valid, payload_bit, done, answer;
  wire [1:0] command;
  wire [6:0] index;
  wire [4:0] unused_index;
  wire [31:0] random;
  wire [4:1] lit;

  tk_board_serial #(
      .CLOCKS_PER_BIT(CLOCK_MHZ),
      .AND_A_HALF    (1'b0)
  ) serial (
      .i_clk    (i_clk),
      .i_rst    (rst),
      .i_rx     (i_rx),
      .o_tx     (o_tx),
      .o_line   (line),
      .o_valid  (valid),
      .o_command(command),
      .o_index  ({unused_index, index}),
      .o_bit    (payload_bit),
      .i_done   (done),
      .i_answer (answer)
  );

  tk_board_random generator (
      .i_clk (i_clk),
      .i_stir(line),
      .o_bits(random)
  );

  tk_board_demo #(
      .HASH_BITS  (HASH_BITS),
      .MEMORY_BITS(MEMORY_BITS),
      .FORM       (FORM),
      .GROUP      (GROUP),
      .KEY_BITS   (KEY_BITS)
  ) demo (
      .i_clk        (i_clk),
      .i_rst        (rst),
      .i_random     (random),
      .i_button     (button[1]),
      .i_valid      (valid),
      .i_command    (command),
      .i_index      (index),
      .i_bit        (payload_bit),
      .o_done       (done),
      .o_answer     (answer),
      .o_distilling (lit[1]),
      .o_reconciling(lit[2]),
      .o_accepted   (lit[3]),
      .o_alarm      (lit[4])
  );

  assign o_leds = (rst ? 5'd0 : {lit, 1'b1}) ^ LEDS_LOW;
endmodule
