/* Attacks on the raw slots. No clean slot changes, so integrity verification passes. */
#include "lab/attacks.h"

unsigned tk_listen(tk_eve *eve, tk_overheard heard) {
    (void)eve;
    (void)heard;
    return 0;
}

unsigned tk_inject_blind(tk_eve *eve, tk_overheard heard) {
    return heard.raw && tk_eve_dares(eve) ? TK_RAISE : 0;
}

unsigned tk_inject_guided(tk_eve *eve, tk_overheard heard) {
    return heard.from_reader ? tk_inject_blind(eve, heard) : 0;
}

/* Most of her uncertainty lies in the groups where she heard as many ones as zeros. Forcing one
 * slot of such a group either drops it or tells her its bit. */
unsigned tk_inject_doubt(tk_eve *eve, tk_overheard heard) {
    unsigned size = 2 * (eve->shadow.order + 1);
    bool last = eve->shadow.position % size == size - 1;
    bool tied = 2 * (eve->group_ones + heard.from_reader) == size;
    return last && tied ? tk_inject_blind(eve, heard) : 0;
}

unsigned tk_overwrite(tk_eve *eve, tk_overheard heard) {
    if (!heard.raw || !tk_eve_dares(eve))
        return 0;
    return heard.from_reader ? TK_RAISE : TK_CANCEL;
}
