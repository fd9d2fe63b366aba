#include <sgrand/sgrand.h>
#include <stdio.h>
#include <string.h>

int main(void)
{
    sgrand_code *code = NULL;
    sgrand_decoder *decoder = NULL;
    sgrand_error error;
    if (sgrand_code_from_spec(&code, "nr-ul:128,105", &error) != SGRAND_OK ||
        sgrand_decoder_create(&decoder, code, NULL, &error) != SGRAND_OK) {
        fprintf(stderr, "%s\n", error.message);
        sgrand_code_free(code);
        return 1;
    }

    uint8_t message[105] = {1, 0, 1, 1}, codeword[128], decoded[105];
    sgrand_encode(code, message, codeword);

    float llrs[128]; /* from a demodulator: positive means 0 */
    for (int i = 0; i < 128; i++) {
        llrs[i] = codeword[i] ? -4.0F : 4.0F;
    }
    llrs[7] *= -0.25F; /* three weak bits with the wrong sign */
    llrs[50] *= -0.125F;
    llrs[99] *= -0.25F;

    sgrand_result result;
    const sgrand_status status = sgrand_decode(decoder, llrs, NULL, decoded, &result);
    const int right = memcmp(decoded, message, sizeof message) == 0;
    printf("%s: %u bits repaired, message %s\n", sgrand_status_name(status), (unsigned)result.flips,
           right ? "right" : "wrong");

    sgrand_decoder_free(decoder);
    sgrand_code_free(code);
    return right ? 0 : 1;
}
