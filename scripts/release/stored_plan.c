/* Stands between the example reader and the library: the example is compiled to call these two. It
 * then keeps its plan in the file that PLAN names, and gives the library no more workspace than
 * that plan asks for. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tagkey.h>

tk_status stored_plan(tk_plan *plan, const tk_config *config) {
    const char *path = getenv("PLAN");
    FILE *file = path != NULL ? fopen(path, "a+b") : NULL;
    if (file == NULL)
        abort();
    rewind(file);
    bool have = fread(plan, sizeof *plan, 1, file) == 1 ||
                (tk_make_plan(plan, config) == TK_OK && fwrite(plan, sizeof *plan, 1, file) == 1);
    return fclose(file) == 0 && have ? TK_OK : TK_BAD_ARGUMENT;
}

tk_status tight_pair(const tk_plan *plan, const tk_link *link, const tk_random *random,
                     void *memory, size_t size, uint8_t *key, tk_report *report) {
    uint8_t *workspace = memset(memory, 0xa5, size);
    tk_status status = tk_pair(plan, link, random, workspace, plan->workspace_bytes, key, report);
    for (size_t i = plan->workspace_bytes; i < size; i++)
        if (workspace[i] != 0xa5)
            abort();
    return status;
}
