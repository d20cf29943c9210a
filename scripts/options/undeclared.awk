# Reads the database that `make -p` prints, and then the makefiles that it names. Fails on a target
# or a variable that variables.mk has not been told of, and on a recipe that misuses an option.

function complain(why) {
    if (!said[why]++) print why
    failed = 1
}

function has(list, word) { return index(" " list " ", " " word " ") }

# Whether a list of make's patterns, in which % is any text, has one for the goal.
function matches(patterns, goal,    pattern, i) {
    for (i = split(patterns, pattern, " "); i > 0; i--) {
        sub(/%/, ".*", pattern[i])
        if (goal ~ "^" pattern[i] "$") return 1
    }
    return 0
}

# Puts into `names` the capital name at the end of each match.
function find(pattern, text, names,    name) {
    split("", names)
    while (match(text, pattern "[A-Z][A-Z_0-9]*[^A-Za-z_0-9$]")) {
        name = substr(text, RSTART, RLENGTH - 1)
        text = substr(text, RSTART + RLENGTH - 1)
        sub(/^.*[^A-Z_0-9]/, "", name)
        names[name]
    }
}

function check_target(target, recipe,    names, name, named) {
    named = target ~ /^[a-z][a-zA-Z0-9._%-]*$/ && target !~ /^(need|want|run)-/
    if (named && !matches(value["DECLARED_GOALS"], target))
        complain("The target " target " needs a $(call takes," target ",OPTIONS).")
    find("[$]([(]|[$][{]?)", recipe " ", names)
    for (name in names)
        if (named && has(value["ALL_OPTIONS"], name) && !matches(value["GOALS_FOR_" name], target))
            complain("The target " target " uses " name ", but does not take it.")
    # make may test text, as in $(if $(WAV),...). IDLED is first matched with the checks.
    gsub(/[$][(]if [$][(][A-Z_]+[)]/, "", recipe)
    find("[$][(]", recipe " ", names)
    for (name in names)
        if (has(value["TEXT_OPTIONS"] " " value["TEXT_SETTINGS"], name) && name != "IDLED")
            complain("The target " target " pastes " name " into a command. Write \"$$" name "\".")
}

# A user can set a variable that has only a default, or that nothing sets.
function check_makefile(file,    line, names, name) {
    while ((getline line <file) > 0) {
        if (line ~ /^#/) continue
        if (match(line, /^[A-Z][A-Z_0-9]* [?]=/)) open[substr(line, 1, RLENGTH - 3)] = file
        find("[$]([(](value )?|[$][{]?)", line " ", names)
        for (name in names) if (!(name in assigned)) open[name] = file
    }
}

/^# / { origin = $2 }
/^[A-Z][A-Za-z_0-9-]* :?= / {
    if (origin != "environment") assigned[$1]
    value[$1] = substr($0, index($0, "= ") + 2)
    next
}
/^define / { assigned[$2] }
/^[^#\t ]*: [A-Z_]+ :?= / { assigned[$2]; next }
/^# Not a target/ { no_target = 1 }
/^[^#\t ]*:( |$)/ && !no_target { targets[current = substr($1, 1, length($1) - 1)] }
/^\t/ && current != "" { recipes[current] = recipes[current] $0 }
/^$/ { current = ""; no_target = 0 }

END {
    if (value["ALL_OPTIONS"] == "" || !("all" in targets)) complain("This is not the database of the Makefile.")
    for (target in targets) check_target(target, recipes[target])
    for (i = split(value["MAKEFILE_LIST"], files, " "); i > 0; i--)
        if (files[i] ~ /(^Makefile|[.]mk)$/) check_makefile(files[i])
    # make sets the first two, the next three pass from one of our makes to another, and NF is awk's.
    known = value["LITERAL"] " MAKELEVEL MAKECMDGOALS SETUP_FOR IN_ORDER NEEDS NF " value["COMMAND_SETTINGS"]
    for (name in open)
        if (!has(known, name) && open[name] != "scripts/tools.mk")
            complain("The variable " name " of " open[name] " needs a place in scripts/options/variables.mk.")
    for (i = split(value["ALL_OPTIONS"], options, " "); i > 0; i--)
        if (value["GOALS_FOR_" options[i]] ~ /^ *clean setup *$/) complain("No goal takes " options[i] ".")
    exit failed
}
