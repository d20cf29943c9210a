/* A Verilated tk_stream, or tk_tag and its RAM, as a tk_device: no gaps or checks, for speed. */
#ifndef TK_BENCH_RTL_DEVICE_H
#define TK_BENCH_RTL_DEVICE_H

#include "twin/device.h"
#include "wrapper/sim.h"

/* The seed sets the power-up state of registers and RAM. Each thread needs a device of its own. */
tk_device tk_rtl_device_open(const tk_model *model, uint64_t seed);
void tk_rtl_device_close(tk_device device);

#endif
