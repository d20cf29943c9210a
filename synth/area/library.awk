# After liberty.awk. Copies a library for area.sh, less the cells that are in $DONT_USE, are marked
# dont_use, or have no area. Comments on top name its smallest NAND2 and the latch to use.

function fail(why) {
    print ENVIRON["LIBERTY"] ": " why > "/dev/stderr"
    exit 2
}

# The value of a function of the cell's two inputs.
function value_of(formula, a, b,    inner, start, size) {
    while (match(formula, /[A-Za-z_][A-Za-z0-9_]*/)) {
        inner = substr(formula, RSTART, RLENGTH)
        if (inner != input[1] && inner != input[2]) return
        formula = substr(formula, 1, RSTART - 1) (inner == input[1] ? a : b) substr(formula, RSTART + RLENGTH)
    }
    formula = "(" formula ")"
    gsub(/[ &*]/, "", formula)
    while (match(formula, /\([^()]*\)/)) {
        inner = substr(formula, (start = RSTART) + 1, (size = RLENGTH) - 2)
        while (gsub(/!0|0'|0\^1|1\^0/, "1", inner) + gsub(/!1|1'/, "0", inner)) {}
        gsub(/1*0[01]*/, "0", inner)
        formula = substr(formula, 1, start - 1) (inner ~ /1/) substr(formula, start + size)
    }
    return formula
}

function is_nand(f) {
    return f !~ /\^/ && value_of(f, 0, 0) value_of(f, 0, 1) value_of(f, 1, 0) value_of(f, 1, 1) == "1110"
}

function barred(cell,    i, found) {
    for (i in pattern) if (cell ~ pattern[i]) found = used[i] = 1
    return found || is["dont_use"] == "true"
}

function close_cell(cell,    area, gate) {
    area = is["area"] + 0
    if (inputs == 2 && outputs == 1 && area && (!nand || area < nand_area) && is_nand(is["function"])) {
        nand = cell
        nand_area = area
    }
    if (barred(cell)) return
    if (area && inputs == 1 && value_of(is["function"], 0, 0) value_of(is["function"], 1, 1) == "10") inverter = 1
    if (area && is["ff"] && (!flop_area || area < flop_area)) flop_area = area
    if (area) body[++cells] = text_of_cell
    if (is["q"] && inputs == 2 && (!latch || (area && (!latch_area || area < latch_area)))) {
        gate = is["enable"]
        latch = "-D POLARITY=" (gsub(/[!']/, "", gate) ? "N" : "P")
        gsub(/[() ]/, "", gate)
        latch = latch " -D CELL=" cell " -D GATE=" gate " -D DATA=" is["data_in"] " -D OUT=" is["q"]
        latch_name = cell
        latch_area = area
        latch_text = text_of_cell
    }
}

function statement(text, key, value) {
    if (depth < 2 || group[2] != "cell") {
        if (depth > 1 || key != "}") head = head text "\n"
        return
    }
    if (key == "cell") { text_of_cell = ""; inputs = outputs = 0; split("", is) }
    text_of_cell = text_of_cell text "\n"
    if (depth == 2 && key == "}") close_cell(name[2])
    if (depth > 3) return
    is[key] = value
    if (key == "direction" && value == "input") input[++inputs] = name[3]
    if (key == "direction" && value == "output") outputs++
    if (key == "}" && is["latch"] ~ "^" is["function"] "[\", ]" && group[3] == "pin" && !is["q"])
        is["q"] = name[3]
}

BEGIN {
    for (i = split(ENVIRON["DONT_USE"], unwanted, "[ ,]+"); i > 0; i--) {
        if (unwanted[i] == "") continue
        pattern[i] = "^" unwanted[i] "$"
        gsub(/[^^$*?A-Za-z0-9_]/, "#", pattern[i])
        gsub(/\?/, ".", pattern[i])
        gsub(/\*/, ".*", pattern[i])
    }
}

END {
    if (group[1] != "library" || depth) fail("this is not a whole liberty file.")
    for (i in pattern) if (!used[i]) fail("no cell matches '" unwanted[i] "' in DONT_USE.")
    if (!nand) fail("there is no two-input NAND gate with an area, to count by.")
    if (!inverter) fail("there is no inverter that may be used.")
    if (!flop_area) fail("there is no flip-flop that may be used.")
    if (!latch) fail("there is no plain latch that may be used, and the clock gates need one.")
    print "/* unit " nand " " nand_area " */\n/* latch " latch " */"
    if (!latch_area) {
        print "/* note " latch_name " has no area, so it counts as the smallest flip-flop. */"
        sub(/\narea *:[^;]*;/, "", latch_text)
        sub(/\n/, "\narea : " flop_area ";\n", latch_text)
        body[++cells] = latch_text
    }
    printf "%s", head
    for (i = 1; i <= cells; i++) printf "%s", body[i]
    print "}"
}
