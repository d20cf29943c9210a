# tk_tag or tk_stream with TK_GATE_CLOCKS at 50 MHz. Times are in ns and loads in pF.
# The clock is ideal; after layout, add `set_propagated_clock clock`.

create_clock -name clock -period 20 [get_ports i_clk]
set_clock_uncertainty -setup 0.5 [get_clocks clock]
set_clock_uncertainty -hold 0.05 [get_clocks clock]
set_clock_transition 0.2 [get_clocks clock]

# A gate sits above its share of the clock tree, so its enable is due that much earlier.
set_clock_gating_check -setup 1.0 -hold 0.0 [get_clocks clock]

# The RAM and the modem may take a quarter of the clock on each side. i_r* is all the other inputs.
set inputs [get_ports {i_slot i_r*}]
set_input_delay -clock clock -max 5 $inputs
set_input_delay -clock clock -min 0.2 $inputs
set_input_transition 0.2 [all_inputs]
set_output_delay -clock clock -max 5 [all_outputs]
set_output_delay -clock clock -min 0 [all_outputs]
set_load 0.05 [all_outputs]
