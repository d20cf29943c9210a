/* What `run`, `lab` and `tag` share: the channel that the options describe, and its record. */
#ifndef TK_CLI_SIMULATION_H
#define TK_CLI_SIMULATION_H

#include "cli/file.h"
#include "cli/json.h"
#include "cli/options.h"
#include "twin/record.h"

/* The channel points into it, so it must stay where it is. */
typedef struct {
    const tk_options *options;
    tk_plan2 plan; /* `tag` has none */
    uint64_t seed;
    tk_channel channel; /* it watches for the record until that is saved */
    tk_trace trace;
    tk_twin twin;
    tk_record record;
    tk_file record_file;
} tk_simulation;

/* Reads the trace, plans, chooses the seed and begins the record. If one of these fails, it says
 * why and returns false. Call tk_simulation_close either way. */
bool tk_simulation_open(tk_simulation *simulation, const tk_options *options);
void tk_simulation_close(tk_simulation *simulation);

/* Puts a C tag on the channel, at a place in the trace that the seed chooses. */
tk_link tk_simulation_link(tk_simulation *simulation);
/* The chips of the trace that this link has used. */
uint64_t tk_simulation_chips_used(const tk_simulation *simulation);

/* Writes the record, if one was asked for. False if that failed, and it has said why. */
bool tk_simulation_save(tk_simulation *simulation);

/* The true channel, where it is not simply the declared one. */
void tk_print_channel(FILE *out, const tk_simulation *simulation);
/* With a trace: whether so many chips made it repeat. */
void tk_print_trace_use(FILE *out, const tk_simulation *simulation, uint64_t chips_used);
/* Both of those. */
void tk_json_channel(tk_json *json, const tk_simulation *simulation, uint64_t chips_used);

#endif
