// For a module with the parameter W: the protocol's phases, the parts of a frame, its field.
/* verilator lint_off UNUSEDPARAM */
/* verilator lint_off VARHIDDEN */  // a module and the one above it may both include this
localparam integer BITS = $clog2(W);
localparam integer QUERY_BITS = BITS < 5 ? 5 : BITS;
localparam [2:0] HELLO = 0, DISTIL = 1, QUERY = 2, CONFIRM = 3;
localparam [2:0] IDENTIFY = 4, VERIFY = 5, SEED = 6, EMIT = 7;
localparam [2:0] BODY = 0, REPLY = 1, CHECK = 2, VOTE1 = 3, VOTE2 = 4;
localparam [2:0] SILENCE = 5, ACCEPTED = 6, ALARMED = 7;

function automatic [2:0] phase_after(input [2:0] now, input voted_next);
  if (now == EMIT) phase_after = SEED;
  else if (voted_next || now == HELLO || now == IDENTIFY || now == VERIFY) phase_after = now + 1;
  else phase_after = now;
endfunction

function automatic [2:0] first_part(input [2:0] of_phase);
  first_part = of_phase == CONFIRM || of_phase == EMIT ? VOTE1 : BODY;
endfunction

function automatic [W-1:0] times_x(input [W-1:0] value);
  times_x = (value << 1) ^ (!value[W-1] ? 0 : W == 16 ? 'b101011 : W == 32 ? 'b10001101 : 'b11011);
endfunction
/* verilator lint_on VARHIDDEN */
/* verilator lint_on UNUSEDPARAM */
