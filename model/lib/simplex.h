/* The Nelder-Mead search for the maximum of a function of four variables. */
#ifndef TK_SIMPLEX_H
#define TK_SIMPLEX_H

enum {
    TK_SIMPLEX_VARIABLES = 4
};

typedef struct {
    double x[TK_SIMPLEX_VARIABLES];
} tk_point;

typedef double tk_objective(const void *context, const tk_point *point);

/* Returns a point that is no worse than `start`. `reach` is the size of the first steps. */
tk_point tk_simplex_maximise(tk_objective *objective, const void *context, tk_point start,
                             double reach);

#endif
