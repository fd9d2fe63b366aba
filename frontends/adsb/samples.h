/* Reads I/Q samples from a file or a pipe, and gives their magnitudes. */
#ifndef SGRAND_ADSB_SAMPLES_H
#define SGRAND_ADSB_SAMPLES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

enum sample_format { FORMAT_CU8, FORMAT_CS16, FORMAT_CF32 };

enum { READ_SAMPLES = 16384 };

struct sample_reader {
    int descriptor;
    enum sample_format format;
    size_t decimation; /* samples averaged into each magnitude */

    union {
        uint8_t bytes[sizeof(float) * 2 * READ_SAMPLES];
        int16_t shorts[2 * READ_SAMPLES];
        float floats[2 * READ_SAMPLES];
    } raw;
    size_t pending; /* bytes in `raw`: too few for a magnitude, between reads */

    uint64_t samples;   /* converted so far */
    uint64_t bad;       /* of those, the ones that were no usable number, and count as silence */
    uint64_t first_bad; /* from 0 */

    float magnitudes[READ_SAMPLES];
    size_t count;
};

size_t sample_bytes(enum sample_format format);

/* Reads once, so that a pipe gives what it has, and fills `magnitudes` and `count`. Returns as
 * read does: the bytes, 0 at the end, or -1 with errno set. */
ssize_t read_samples(struct sample_reader *reader);

#endif
