// Yosys maps no latches by itself, and would leave them out of the area.
module \$_DLATCH_N_ (
    input  wire E,
    input  wire D,
    output wire Q
);
  dlxtn_1 _TECHMAP_REPLACE_ (
      .GATE_N(E),
      .D     (D),
      .Q     (Q)
  );
endmodule

module \$_DLATCH_P_ (
    input  wire E,
    input  wire D,
    output wire Q
);
  wire gate_n;

  \$_NOT_ invert (
      .A(E),
      .Y(gate_n)
  );
  dlxtn_1 _TECHMAP_REPLACE_ (
      .GATE_N(gate_n),
      .D     (D),
      .Q     (Q)
  );
endmodule
