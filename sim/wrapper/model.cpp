// Compiled once for each model, together with Verilator's output for it (see verilate.sh).
#include "model.h"

#include "generated.inc"

namespace {

struct Instance final : tk_sim {
    Top top;

    explicit Instance(VerilatedContext *owner) : top(owner) {
#define PORT(name, bits) add_pin(#name, &top.name, bits);
        PORTS
    }

    void eval() override {
        top.eval();
    }

#if TRACED
    bool attach(VerilatedVcdC *file) override {
        top.trace(file, 99);
        return true;
    }
#endif
};

const tk_factory factory({MODEL},
                         [](VerilatedContext *owner) -> tk_sim * { return new Instance(owner); });

} // namespace
