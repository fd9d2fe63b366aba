/* Any bytes as text of LLRs, log-likelihoods or bits, or of no stated format. */
#include "frame_reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct frame_layout layouts[] = {
        {.format = FORMAT_AUTO, .length = 4},
        {.format = FORMAT_TEXT, .length = 4, .row_length = 2},
        {.format = FORMAT_TEXT, .length = 3, .ignore_lines = true},
        {.format = FORMAT_BITS, .length = 4},
    };
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        check_reading(data, size, layouts[i]);
    }
    return 0;
}
