/* This is apart from port.c so that a bench can put a simulated port in that file's place. */
#include "board/port.h"

#include <stdarg.h>

bool tk_port_fail(tk_port *port, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (port->error[0] == '\0')
        vsnprintf(port->error, sizeof port->error, format, arguments);
    va_end(arguments);
    return false;
}
