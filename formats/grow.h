/* Arrays that grow. */
#ifndef SGRAND_FORMATS_GROW_H
#define SGRAND_FORMATS_GROW_H

#include <stdlib.h>

/* Gives `array` with room for `needed` items, at least 1, or NULL with `array` left as it was.
 * The caller bounds `needed`, so that no size overflows. */
static inline void *sg_grow(void *array, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity) {
        return array;
    }
    const size_t roomy = needed + needed / 2;
    void *grown = realloc(array, roomy * item_size);
    if (grown) {
        *capacity = roomy;
    }
    return grown;
}

#endif
