#include "frame/known_bits.h"

#include "gf2/basis.h"

bool sg_known_bits_fit(const struct sg_frame *frame)
{
    if (frame->scan.largest < SG_KEY_INFINITY) {
        return true;
    }
    const sgrand_code *code = frame->plan->code;
    const size_t rows = sg_code_is_wide(code) ? SG_SYNDROME_ROWS : code->r;
    struct sg_basis basis = {0};
    size_t rank = 0;
    for (size_t item = 0; item < frame->length && rank < rows; item++) {
        if (frame->scan.keys[item] < SG_KEY_INFINITY) {
            rank += sg_basis_add(&basis, sg_planes_get(frame->plan->columns, item), 0);
        }
    }
    return sg_basis_spans(&basis, frame->scan.syndrome);
}
