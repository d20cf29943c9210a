// The tally as docs/protocol-stream.md defines it, beside a plain count modulo
// 2^T - 1. Once restarted, each value of the tally stands for just one count.
module tally_monitor #(
    parameter integer T = 7
) (
    input  wire         i_clk,
    input  wire         i_restart,
    input  wire         i_step,
    output reg  [T-1:0] o_tally,
    output reg  [T-1:0] o_count,
    output wire         o_consistent  // for a lemma
);
  localparam integer PERIOD = (1 << T) - 1;
  localparam [T-1:0] TAPS = T == 7 ? T'('h60) : T'('hb8);

  function automatic [T-1:0] after(input [T-1:0] value);
    after = {value[T-2:0], ~^(value & TAPS)};
  endfunction

  // One bit of the count, for each value.
  function automatic [PERIOD:0] counts(input integer place);
    integer count;
    reg [T-1:0] value;
    counts = 0;
    value  = 0;
    for (count = 0; count < PERIOD; count = count + 1) begin
      counts[value] = 1'(count >> place);
      value = after(value);
    end
  endfunction

  wire [PERIOD:0] one_hot = {{PERIOD{1'b0}}, 1'b1} << o_tally;
  wire [T-1:0] named;

  for (genvar place = 0; place < T; place = place + 1) begin : g_named
    localparam [PERIOD:0] COUNTS = counts(place);

    assign named[place] = |(COUNTS & one_hot);
  end

  assign o_consistent = named == o_count && !(&o_tally);

  always @(posedge i_clk)
    if (i_restart) {o_tally, o_count} <= 0;
    else if (i_step) begin
      o_tally <= after(o_tally);
      o_count <= o_count == T'(PERIOD - 1) ? 0 : o_count + 1;
    end
endmodule
