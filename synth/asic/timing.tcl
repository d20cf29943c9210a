# Run by timing.sh, which names the files and reads the lines that start with "result".
read_liberty $env(LIBRARY)
read_verilog $env(NETLIST)
link_design $env(TOP)
read_sdc $env(SDC)
if {$env(SPEF) != ""} {
    set_propagated_clock [all_clocks]
    read_spef $env(SPEF)
}

# For layout.sh, where a hold violation is best cured: at the input port that the path starts from,
# or else at the cell that it ends on, named by its output.
proc cure {end} {
    set start [get_property $end startpoint]
    if {[$start is_top_level_port]} { return [get_full_name $start] }
    set cell [get_full_name [[$end pin] instance]]
    return [get_full_name [get_nets -of_objects [get_pins $cell/Q]]]
}

check_setup -verbose
foreach {kind delay} {setup max hold min} {
    report_checks -path_delay $delay -format full_clock_expanded -digits 3
    foreach end [find_timing_paths -path_delay $delay -group_count 100000 -endpoint_count 1] {
        set pin [get_full_name [[$end vertex] pin]]
        set role [expr {[$end is_gated_clock] ? "gating" : "data"}]
        set slack [expr {[$end slack] * 1e9}]
        puts "result $role $kind $slack $pin"
        if {$kind == "hold" && $slack < 0 && [string match */D $pin]} { puts "late $slack [cure $end]" }
    }
}

# The clock gates are the AND and OR cells that i_clk feeds, directly or through other gates.
proc gates_on {net} {
    set gates 0
    foreach pin [get_pins -of_objects $net] {
        set cell [$pin instance]
        if {[get_property $pin direction] == "input" && [regexp {^(AND|OR)} [get_property $cell ref_name]]} {
            incr gates [expr {1 + [gates_on [get_nets -of_objects [get_pins [get_full_name $cell]/Y]]]}]
        }
    }
    return $gates
}
puts "result gates [gates_on [get_nets i_clk]]"
