#include "samples.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define CU8_ZERO 127.5F

/* Sums of squares must stay finite. No radio gives this, but a file of another format does. */
#define MAX_MAGNITUDE 1e15F

size_t sample_bytes(enum sample_format format)
{
    static const size_t bytes[] = {[FORMAT_CU8] = 2, [FORMAT_CS16] = 4, [FORMAT_CF32] = 8};
    return bytes[format];
}

static float magnitude(float i, float q)
{
    return sqrtf(i * i + q * q);
}

static void convert_cu8(const uint8_t *restrict iq, size_t count, float *restrict magnitudes)
{
    for (size_t i = 0; i < count; i++) {
        magnitudes[i] = magnitude((float)iq[2 * i] - CU8_ZERO, (float)iq[2 * i + 1] - CU8_ZERO);
    }
}

static void convert_cs16(const int16_t *iq, size_t count, float *magnitudes)
{
    for (size_t i = 0; i < count; i++) {
        magnitudes[i] = magnitude(iq[2 * i], iq[2 * i + 1]);
    }
}

static void convert_cf32(struct sample_reader *reader, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        float value = magnitude(reader->raw.floats[2 * i], reader->raw.floats[2 * i + 1]);
        if (isnan(value) || value > MAX_MAGNITUDE) {
            if (reader->bad++ == 0) {
                reader->first_bad = reader->samples + i;
            }
            value = 0;
        }
        reader->magnitudes[i] = value;
    }
}

static void convert(struct sample_reader *reader, size_t count)
{
    switch (reader->format) {
    case FORMAT_CU8:
        convert_cu8(reader->raw.bytes, count, reader->magnitudes);
        break;
    case FORMAT_CS16:
        convert_cs16(reader->raw.shorts, count, reader->magnitudes);
        break;
    case FORMAT_CF32:
        convert_cf32(reader, count);
        break;
    }
    reader->samples += count;
}

/* Adds up magnitudes rather than I and Q, which a carrier off the centre would cancel. */
static void decimate(float *magnitudes, size_t count, size_t factor)
{
    for (size_t i = 0; i < count; i++) {
        float sum = 0;
        for (size_t j = 0; j < factor; j++) {
            sum += magnitudes[i * factor + j];
        }
        magnitudes[i] = sum;
    }
}

ssize_t read_samples(struct sample_reader *reader)
{
    size_t size = sample_bytes(reader->format);
    ssize_t got = read(reader->descriptor, reader->raw.bytes + reader->pending,
                       READ_SAMPLES * size - reader->pending);
    reader->count = 0;
    if (got <= 0) {
        return got;
    }
    reader->pending += (size_t)got;
    reader->count = reader->pending / (size * reader->decimation);

    size_t samples = reader->count * reader->decimation;
    convert(reader, samples);
    if (reader->decimation > 1) {
        decimate(reader->magnitudes, reader->count, reader->decimation);
    }
    reader->pending -= samples * size;
    memmove(reader->raw.bytes, reader->raw.bytes + samples * size, reader->pending);
    return got;
}
