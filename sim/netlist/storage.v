// The yardstick's flip-flop and latch, as pessimistic as a vendor's models: an unknown clock makes
// the bit unknown. Yosys writes models of the other cells, but its own of these would keep the bit.
module dfxtp_1 (
    input  wire CLK,
    input  wire D,
    output reg  Q
);
  always @(posedge CLK) Q <= #1 CLK ? D : 1'bx;
endmodule

module dlxtn_1 (
    input  wire GATE_N,
    input  wire D,
    output reg  Q
);
  always @(GATE_N, D) Q <= #1 GATE_N ? Q : D;
endmodule
