# Turns a tagkey.h into a program that prints its constants and its structures' layouts, and that
# compiles only with a header which declares its functions alike.
function show(expression) {
    body = body sprintf("    printf(\"%%s = %%ld\\n\", \"%s\", (long)(%s));\n", expression, expression)
}

{ sub(/ *\/\*.*/, "") }
/^TK_API /, /;/ { functions = functions $0 "\n"; next }
/^#define TK_[A-Z_0-9]+ [(0-9]/ { show($2) }
/^    TK_[A-Z_0-9]+ = / { show($1) }
/^typedef struct/ { count = 0; inside = 1 }
inside && /^    [a-z}].*;$/ {
    match($0, /\(\*[a-z_]+\)|[a-z_0-9]+(\[.*\])?;$/)
    name = substr($0, RSTART, RLENGTH)
    gsub(/\[.*|[(*);]/, "", name)
    fields[++count] = name
}
inside && /^} / {
    type = substr($2, 1, length($2) - 1)
    show("sizeof(" type ")")
    for (i = 1; i <= count; i++) {
        show("offsetof(" type ", " fields[i] ")")
        show("sizeof ((" type " *)0)->" fields[i])
        show("__builtin_classify_type(((" type " *)0)->" fields[i] ")")
    }
    inside = 0
}
END { printf "#include <stdio.h>\n#include <tagkey.h>\n%sint main(void) {\n%s}\n", functions, body }
