#include "error.h"

#include <stdarg.h>
#include <stdio.h>

void sg_describe_error(sgrand_error *error, sgrand_errc code, const char *format, ...)
{
    if (!error) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    error->code = code;
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
