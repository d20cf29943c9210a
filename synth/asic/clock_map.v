// The cells in the clock's path are placed by hand: ABC could turn a gate into logic that glitches.
module \$_AND_ (
    input  wire A,
    input  wire B,
    output wire Y
);
  AND2X2 _TECHMAP_REPLACE_ (.A(A), .B(B), .Y(Y));
endmodule

module \$_OR_ (
    input  wire A,
    input  wire B,
    output wire Y
);
  OR2X2 _TECHMAP_REPLACE_ (.A(A), .B(B), .Y(Y));
endmodule

// The library's one latch is open while CLK is high.
module \$_DLATCH_N_ (
    input  wire E,
    input  wire D,
    output wire Q
);
  LATCH _TECHMAP_REPLACE_ (
      .CLK(~E),
      .D  (D),
      .Q  (Q)
  );
endmodule
