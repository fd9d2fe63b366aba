/* Constellations and demappers. */
#ifndef SGRAND_MODEM_H
#define SGRAND_MODEM_H

#include "sgrand/common.h"

#ifdef __cplusplus
extern "C" {
#endif

/* BPSK sends bit 0 as +1 on the real axis. The others are the Gray maps of TS 38.211. All have
 * unit mean energy. */
typedef enum sgrand_modulation {
    SGRAND_MODULATION_BPSK = 0,
    SGRAND_MODULATION_QPSK = 1,
    SGRAND_MODULATION_16QAM = 2,
    SGRAND_MODULATION_64QAM = 3
} sgrand_modulation;

typedef enum sgrand_demapping {
    SGRAND_DEMAP_EXACT = 0,   /* m LLRs a symbol */
    SGRAND_DEMAP_MAX_LOG = 1, /* m LLRs a symbol, from the nearest point of each bit value */
    SGRAND_DEMAP_SYMBOLS = 2  /* 2^m log-likelihoods a symbol, for the option symbol_bits = m */
} sgrand_demapping;

/* The bits m in a symbol; 0 for an unknown modulation. */
SGRAND_API size_t sgrand_modulation_bits(sgrand_modulation modulation);

/* "bpsk", "qpsk", "16qam" or "64qam"; NULL for an unknown modulation. The string is static. */
SGRAND_API const char *sgrand_modulation_name(sgrand_modulation modulation);

/* Maps m · symbols bits, a byte each, to `symbols` I, Q pairs. Errors: ARGUMENT. */
SGRAND_API sgrand_errc sgrand_modulate(sgrand_modulation modulation, const uint8_t *bits,
                                       size_t symbols, float *iq, sgrand_error *error);

/* Turns `symbols` I, Q pairs into soft values. `noise` holds N0, the variance of the complex noise
 * (twice that of I or Q): one value for all symbols, or one for each, as `noise_count` says.
 * Does not allocate. Errors: ARGUMENT. */
SGRAND_API sgrand_errc sgrand_demap(sgrand_modulation modulation, sgrand_demapping demapping,
                                    const float *iq, size_t symbols, const float *noise,
                                    size_t noise_count, float *soft, sgrand_error *error);

#ifdef __cplusplus
}
#endif

#endif
