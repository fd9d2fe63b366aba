/* Any bytes as a matrix file give either a sound code or a one-line error. */
#include "sgrand/sgrand.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool carries_a_message(const sgrand_code *code)
{
    static uint8_t message[SGRAND_MAX_N], codeword[SGRAND_MAX_N], extracted[SGRAND_MAX_N];
    const size_t k = sgrand_code_k(code);
    for (size_t i = 0; i < k; i++) {
        message[i] = i % 3 == 0;
    }
    sgrand_encode(code, message, codeword);
    sgrand_extract_message(code, codeword, extracted);
    return sgrand_syndrome(code, codeword) == 0 && memcmp(message, extracted, k) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const sgrand_matrix_kind kind = size % 2 ? SGRAND_MATRIX_GENERATOR : SGRAND_MATRIX_PARITY_CHECK;
    sgrand_code *code = NULL;
    sgrand_error error = {0};
    const sgrand_errc status = sgrand_code_from_matrix_bytes(&code, kind, data, size, &error);
    const bool refused_well = (status == SGRAND_ERROR_DATA || status == SGRAND_ERROR_LIMIT) &&
                              !code && error.code == status && error.message[0] &&
                              !strpbrk(error.message, "\r\n");
    if (status == SGRAND_OK ? !carries_a_message(code) : !refused_well) {
        abort();
    }
    sgrand_code_free(code);
    return 0;
}
