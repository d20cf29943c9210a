#include "lib/simplex.h"

enum {
    N = TK_SIMPLEX_VARIABLES,
    STEPS = 120
};

typedef struct {
    tk_point point;
    double value;
} vertex;

typedef struct {
    tk_objective *objective;
    const void *context;
    vertex vertices[N + 1];
} simplex;

/* The vertex at from + scale (to - from). */
static vertex along(const simplex *s, tk_point from, const tk_point *to, double scale) {
    for (unsigned i = 0; i < N; i++)
        from.x[i] += scale * (to->x[i] - from.x[i]);
    return (vertex){from, s->objective(s->context, &from)};
}

static void sort_best_first(vertex *v) {
    for (unsigned i = 1; i <= N; i++) {
        vertex moved = v[i];
        unsigned j = i;
        for (; j > 0 && v[j - 1].value < moved.value; j--)
            v[j] = v[j - 1];
        v[j] = moved;
    }
}

static void replace_worst(simplex *s) {
    vertex *v = s->vertices, worst = v[N];
    tk_point centre = {{0}};
    for (unsigned i = 0; i < N; i++)
        for (unsigned j = 0; j < N; j++)
            centre.x[j] += v[i].point.x[j] / N;

    v[N] = along(s, centre, &worst.point, -1);
    if (v[N].value > v[0].value) {
        vertex further = along(s, centre, &worst.point, -2);
        if (further.value > v[N].value)
            v[N] = further;
    } else if (v[N].value <= v[N - 1].value) {
        v[N] = along(s, centre, &worst.point, 0.5);
        if (v[N].value <= worst.value)
            for (unsigned i = 1; i <= N; i++)
                v[i] = along(s, v[0].point, &v[i].point, 0.5);
    }
}

tk_point tk_simplex_maximise(tk_objective *objective, const void *context, tk_point start,
                             double reach) {
    simplex s = {.objective = objective, .context = context};
    for (unsigned i = 0; i <= N; i++) {
        tk_point corner = start;
        if (i < N)
            corner.x[i] += reach;
        s.vertices[i] = (vertex){corner, objective(context, &corner)};
    }
    sort_best_first(s.vertices);
    for (unsigned step = 0; step < STEPS; step++) {
        replace_worst(&s);
        sort_best_first(s.vertices);
    }
    return s.vertices[0].point;
}
