/* Finds a plan's witnesses. A poor search can only make a pairing longer: every witness is scaled
 * to meet its condition exactly. */
#ifndef TK_SEARCH_H
#define TK_SEARCH_H

#include "lib/forecast.h"

/* What the witnesses should be good for. */
typedef struct {
    /* The form's cost where this share of the distilled bits is wrong. */
    tk_cost (*cost)(const tk_plan2 *plan, double error_rate, unsigned checks);
    unsigned checks; /* for `cost` */
    double luck;
    /* Find only the witness that usually decides the length: for an estimate, not a pairing. */
    bool sketch;
} tk_aim;

/* The plan needs its configuration and its group. */
void tk_find_witnesses(tk_plan2 *plan, const tk_aim *aim);

/* Witness i covers the true mean noises from edge i to edge i + 1. Together they cover 0 to 0.5. */
double tk_noise_edge(const tk_config2 *config, unsigned witness_count, unsigned i);

#endif
