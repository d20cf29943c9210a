// What sim.cpp and each model's copy of model.cpp share.
#ifndef TK_WRAPPER_MODEL_H
#define TK_WRAPPER_MODEL_H

#include "sim.h"

#include <verilated.h>
#include <verilated_cov.h>
#include <verilated_vcd_c.h>

#include <vector>

struct tk_sim {
    tk_sim();
    virtual ~tk_sim();
    virtual void eval() = 0;
    virtual bool attach(VerilatedVcdC *) {
        return false;
    }
    void add_pin(const char *name, void *value, unsigned bits);

    const tk_model *model = nullptr;
    VerilatedContext *context = nullptr;
    VerilatedVcdC *vcd = nullptr;
    std::vector<tk_pin> pins;
};

// A static one of these makes a model known to the program.
struct tk_factory : tk_model {
    tk_factory(const tk_model &model, tk_sim *(*maker)(VerilatedContext *));
    tk_sim *(*make)(VerilatedContext *);
};

#endif
