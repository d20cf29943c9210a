/* Attacks on the raw slots. No clean slot changes, so integrity verification passes. */
#include "lab/attacks.h"

#include <math.h>

unsigned tk_listen(tk_eve *eve, tk_overheard heard) {
    (void)eve;
    (void)heard;
    return 0;
}

unsigned tk_inject_blind(tk_eve *eve, tk_overheard heard) {
    return heard.raw && tk_eve_dares(eve) ? TK_RAISE : 0;
}

unsigned tk_inject_guided(tk_eve *eve, tk_overheard heard) {
    return heard.from_reader | heard.from_tag ? tk_inject_blind(eve, heard) : 0;
}

static bool ends_group(const tk_eve *eve, tk_overheard heard) {
    return heard.raw && eve->group_slots + 1 == eve->plan->group;
}

/* Most of her uncertainty lies in the groups where she heard as many ones as zeros. Forcing one
 * slot of such a group either drops it or tells her its bit. */
unsigned tk_inject_doubt(tk_eve *eve, tk_overheard heard) {
    if (!ends_group(eve, heard))
        return 0;
    /* No surer than one hard bit would make her. */
    double q = eve->channel->eve_noise;
    bool unsure = fabs(eve->group_odds + heard.odds) <= 1.01 * log((1 - q) / q);
    return unsure ? tk_inject_blind(eve, heard) : 0;
}

/* Forcing a group's last slot drops more zeros and fewer ones. She works out how much of that evens
 * the drops out, and spends it on the groups with the fewest ones from half upwards. */
static void fit_to_skew(tk_eve *eve) {
    unsigned size = eve->plan->group;
    double q = eve->channel->eve_noise, gain[2], gap = 0;
    for (unsigned sent = 0; sent < 2; sent++) {
        double kept = eve->arrives[sent][0] + eve->arrives[sent][1];
        gain[sent] = pow(eve->arrives[sent][1], (size - 1.0) / size) - kept;
        gap += sent ? -kept : kept;
    }
    for (unsigned i = 0, half = (size + 1) / 2; i <= size && gap > 0; i++) {
        unsigned ones = half + i <= size ? half + i : size - i;
        double ways = tgamma(size + 1) / (tgamma(ones + 1) * tgamma(size - ones + 1));
        double closes = ways * (gain[1] * pow(1 - q, ones) * pow(q, size - ones) -
                                gain[0] * pow(q, ones) * pow(1 - q, size - ones));
        eve->shares[ones] = closes > gap ? gap / closes : 1;
        gap -= closes;
    }
}

/* A channel that favours zeros hides an injection that favours ones. */
unsigned tk_inject_skew(tk_eve *eve, tk_overheard heard) {
    if (eve->log.slots == 0)
        fit_to_skew(eve);
    return ends_group(eve, heard) &&
                   tk_rng_chance(&eve->rng, eve->shares[eve->group_ones + heard.from_reader])
               ? tk_inject_blind(eve, heard)
               : 0;
}

unsigned tk_overwrite(tk_eve *eve, tk_overheard heard) {
    if (!heard.raw || !tk_eve_dares(eve))
        return 0;
    return heard.from_reader ? TK_RAISE : TK_CANCEL;
}
