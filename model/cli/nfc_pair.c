/* tagkey pair --tag nfc: a real tag, through a reader that libnfc opens. */
#include "cli/file.h"
#include "cli/nfc_visit.h"
#include "cli/report.h"

static void tell(const tk_nfc_pairing *p, const tk_nfc_visit *s, const char *error) {
    if (s->options->json || error == NULL) {
        tk_print("reader      %s\n", s->reader.name);
        tk_nfc_tell_pairing(p);
        if (p->status == TK_OK)
            tk_print("unconfirmed the tag may have lost power or miscounted at the end: keep this "
                     "key only\n"
                     "            once the tag has used it. A card does that for you: see 'tagkey "
                     "enrol'\n");
        tk_json_bool("confirmed", false);
        tk_json_text("link_error", error);
        tk_json_text("reader", s->reader.name[0] != '\0' ? s->reader.name : NULL);
    }
    if (error == NULL && p->status != TK_OK)
        tk_complain("no key: %s", tk_status_text(p->status));
}

int tk_nfc_pair_command(const tk_options *options) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_os_random();
    tk_nfc_pairing p;
    tk_file file = {0};
    tk_nfc_visit s;
    tk_catch_signals();
    if (!tk_nfc_plan_or_advise(&p, options) ||
        !tk_file_begin(&file, options->key_file, options->force))
        return TK_EXIT_FAILED;

    p.status = TK_LINK_FAILED;
    bool again = tk_nfc_visit_open(&s, options);
    while (again) {
        p.status = tk_nfc_pair(&p.config, &s.reader.link, &random, workspace, sizeof workspace,
                               p.key, &p.report);
        again = p.status == TK_NO_TAG && tk_nfc_visit_waits(&s);
    }
    const char *error = tk_nfc_visit_close(&s, &p.status);
    bool stored = p.status == TK_OK && tk_store_key(&file, p.key, p.config.key_bits);
    if (stored || p.status != TK_OK)
        tell(&p, &s, error);
    tk_file_discard(&file);
    tk_wipe(&p, sizeof p);
    return stored ? TK_EXIT_OK : TK_EXIT_FAILED;
}
