# Run by timing.sh, which names the files and reads the lines that start with "result".
read_liberty $env(LIBRARY)
read_verilog $env(NETLIST)
link_design tk_tag
read_sdc $env(SDC)

check_setup -verbose
foreach {kind delay} {setup max hold min} {
    report_checks -path_delay $delay -digits 3
    foreach end [find_timing_paths -path_delay $delay -group_count 100000 -endpoint_count 1] {
        set pin [get_full_name [[$end vertex] pin]]
        set role [expr {[$end is_gated_clock] ? "gating" : "data"}]
        puts "result $role $kind [expr {[$end slack] * 1e9}] $pin"
    }
}
puts "result gates [llength [get_cells clock_gate_*]]"
