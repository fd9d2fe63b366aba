/* Constellations and demappers. No call allocates, and each gives the same bits on every CPU. */
#ifndef SGRAND_MODEM_H
#define SGRAND_MODEM_H

#include "sgrand/common.h"

/* Soft values saturate here, so that a whole frame of them still has a finite sum. */
#define SGRAND_MAX_SOFT_VALUE 1e30F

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

/* Maps m · symbols bits, a byte each, to `symbols` I, Q pairs. Any byte but 0 counts as 1.
 * Errors: ARGUMENT (an unknown modulation, a NULL buffer). */
SGRAND_API sgrand_errc sgrand_modulate(sgrand_modulation modulation, const uint8_t *bits,
                                       size_t symbols, float *iq, sgrand_error *error);

/* Turns `symbols` I, Q pairs into soft values. `noise` holds N0, the variance of the complex noise
 * (twice that of I or Q): one value for all symbols, or one for each, as `noise_count` says.
 * N0 may be anything from 0 to infinity. The likeliest point of a symbol has log-likelihood 0.
 * Only a NaN sample gives NaN, which a decoder reports as an invalid frame. `soft` must not
 * overlap the inputs, and is not written on an error.
 * Errors: ARGUMENT (an unknown enum value, a NULL buffer, a wrong count, a negative or NaN N0). */
SGRAND_API sgrand_errc sgrand_demap(sgrand_modulation modulation, sgrand_demapping demapping,
                                    const float *iq, size_t symbols, const float *noise,
                                    size_t noise_count, float *soft, sgrand_error *error);

#ifdef __cplusplus
}
#endif

#endif
