# Reads a liberty file for the awk program that is given after this one. That program gets
# statement(TEXT, KEY, VALUE) for each `key : value;`, `key (value);`, `key (value) {` and `}`.
# In it, group[1..depth] and name[1..depth] are the open groups; a cell is at depth 2.

function emit(ending,    text, key, value) {
    text = pending
    pending = ""
    gsub(/^[ \t]+|[ \t]+$/, "", text)
    if (text == "" && ending != "}") return
    key = value = text
    sub(/[ \t]*[:(].*/, "", key)
    if (!sub(/^[^:(]*:/, "", value)) gsub(/^[^(]*\(|\)$/, "", value)
    gsub(/^[ \t"]+|[ \t"]+$/, "", value)
    if (ending == "{") { group[++depth] = key; name[depth] = value }
    statement(text " " ending, ending == "}" ? "}" : key, value)
    if (ending == "}") depth--
}

{
    sub(/\r$/, "")
    line = line $0
    if (sub(/\\[ \t]*$/, "", line)) next
    while (commented ? match(line, /\*\//) : match(line, /"[^"]*"|\/\*|[{};]/)) {
        token = substr(line, RSTART, RLENGTH)
        if (!commented) pending = pending substr(line, 1, RSTART - 1)
        line = substr(line, RSTART + RLENGTH)
        if (token ~ /^"/) pending = pending token
        else if (token ~ /\*/) commented = !commented
        else if (token == "}") { emit(";"); emit("}") }
        else emit(token)
    }
    if (!commented) pending = pending line " "
    line = ""
    if (pending ~ /^[^(]*:/) emit(";")  # the semicolon is optional at the end of a line
}
