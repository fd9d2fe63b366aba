#include "sim/channel.h"

#include "sim/encoder.h"
#include "sim/noise.h"
#include "sim/packing.h"

#include <math.h>
#include <stdlib.h>

#define NO_BATCH UINT64_MAX

enum purpose { FOR_MESSAGES, FOR_NOISE, FOR_STATES, FOR_FILLER };

struct channel {
    const struct settings *settings;
    const sgrand_code *code;
    const struct noise_loops *loops;
    struct encoder *encoder;
    size_t n, k, symbol_bits, symbols, frame_length;
    float burst_factor;

    snr_point point;
    double snr;     /* of a code bit */
    uint64_t batch; /* the one in the buffers */

    /* For a batch. */
    uint32_t *messages, *codewords, *draws;
    float *normals, *variances, *soft;
    /* For a frame. */
    uint8_t *bits;
    float *samples;
};

/* Room for whole noise blocks, and for loops that run past the end. */
static void *allocate(size_t values)
{
    const size_t size = (noise_blocks(values) + 1) * NOISE_BLOCK * sizeof(float);
    void *buffer = aligned_alloc(64, size);
    return buffer ? memset(buffer, 0, size) : NULL;
}

static bool allocate_buffers(struct channel *channel)
{
    channel->messages = allocate(BATCH_FRAMES / 4 * packed_size(channel->k));
    channel->codewords = allocate(BATCH_FRAMES * encoder_words(channel->encoder));
    channel->draws = allocate(BATCH_FRAMES * channel->symbols);
    channel->normals = allocate(BATCH_FRAMES * 2 * channel->symbols);
    channel->variances = allocate(BATCH_FRAMES * channel->symbols);
    channel->soft = allocate(BATCH_FRAMES * channel->frame_length);
    channel->bits = allocate(channel->n);
    channel->samples = allocate(2 * channel->symbols);
    return channel->messages && channel->codewords && channel->draws && channel->normals &&
           channel->variances && channel->soft && channel->bits && channel->samples;
}

struct channel *channel_create(const struct settings *settings, const sgrand_code *code)
{
    struct channel *channel = malloc(sizeof *channel);
    if (!channel) {
        return NULL;
    }
    const size_t n = sgrand_code_n(code);
    const size_t m = sgrand_modulation_bits(settings->modulation);
    const size_t symbols = (n + m - 1) / m;
    *channel = (struct channel){
        .settings = settings,
        .code = code,
        .loops = noise_loops_for(settings->options.kernel),
        .encoder = encoder_create(code),
        .n = n,
        .k = sgrand_code_k(code),
        .symbol_bits = m,
        .symbols = symbols,
        .frame_length = settings->demapping == SGRAND_DEMAP_SYMBOLS ? symbols << m : n,
        .batch = NO_BATCH,
        .burst_factor = (float)power_ratio(settings->bursts.decibels),
    };
    if (!channel->encoder || !allocate_buffers(channel)) {
        channel_free(channel);
        return NULL;
    }
    return channel;
}

void channel_free(struct channel *channel)
{
    if (!channel) {
        return;
    }
    encoder_free(channel->encoder);
    free(channel->messages);
    free(channel->codewords);
    free(channel->draws);
    free(channel->normals);
    free(channel->variances);
    free(channel->soft);
    free(channel->bits);
    free(channel->samples);
    free(channel);
}

void channel_set_point(struct channel *channel, snr_point point)
{
    if (point != channel->point) {
        channel->batch = NO_BATCH;
    }
    channel->point = point;
    channel->snr = snr_per_code_bit(point, channel->code);
}

static struct stream stream_for(const struct channel *channel, enum purpose purpose)
{
    const uint64_t seed = channel->settings->seed;
    return (struct stream){{(uint32_t)seed, seed >> 32, channel->point, purpose}, channel->batch};
}

static void draw_words(const struct channel *channel, enum purpose purpose, size_t per_batch,
                       uint32_t *words)
{
    const struct stream stream = stream_for(channel, purpose);
    channel->loops->words(&stream, noise_blocks(per_batch), words);
}

static void draw_normals(struct channel *channel, enum purpose purpose, size_t per_frame)
{
    const struct stream stream = stream_for(channel, purpose);
    channel->loops->normals(&stream, noise_blocks(BATCH_FRAMES * per_frame), channel->normals);
}

static void draw_codewords(struct channel *channel)
{
    const size_t size = packed_size(channel->k);
    uint8_t *messages = (uint8_t *)channel->messages;
    draw_words(channel, FOR_MESSAGES, BATCH_FRAMES / 4 * size, channel->messages);
    for (size_t frame = 1; frame <= BATCH_FRAMES; frame++) {
        messages[frame * size - 1] &= 0xFF << (8 * size - channel->k);
    }
    encoder_run(channel->encoder, messages, BATCH_FRAMES, channel->codewords);
}

/* Each bit of BPSK or QPSK has an axis to itself, and in white noise its LLR is Gaussian with a
 * variance of twice its mean. That needs no modem. */
static void send_antipodal(struct channel *channel)
{
    const size_t n = channel->n;
    const size_t words = encoder_words(channel->encoder);
    const float mean = (float)(4 * channel->snr);
    const float deviation = sqrtf(2 * mean);
    draw_normals(channel, FOR_NOISE, n);
    for (size_t frame = 0; frame < BATCH_FRAMES; frame++) {
        channel->loops->antipodal(channel->codewords + frame * words, channel->normals + frame * n,
                                  n, mean, deviation, channel->soft + frame * n);
    }
    if (channel->settings->channel == CHANNEL_BSC) {
        for (size_t i = 0; i < BATCH_FRAMES * n; i++) {
            channel->soft[i] = copysignf(1, channel->soft[i]);
        }
    }
}

/* A receiver that knows the gain h divides by it, which leaves noise of variance N0 / |h|². */
static void draw_fading(struct channel *channel, float n0)
{
    draw_normals(channel, FOR_STATES, 2 * channel->symbols);
    for (size_t i = 0; i < BATCH_FRAMES * channel->symbols; i++) {
        const float *h = &channel->normals[2 * i];
        channel->variances[i] = n0 / ((h[0] * h[0] + h[1] * h[1]) / 2 + 1e-12F);
    }
}

/* Each frame starts the chain afresh from its stationary distribution. */
static void draw_bursts(struct channel *channel, float n0)
{
    const struct bursts *bursts = &channel->settings->bursts;
    draw_words(channel, FOR_STATES, BATCH_FRAMES * channel->symbols, channel->draws);
    for (size_t frame = 0, i = 0; frame < BATCH_FRAMES; frame++) {
        double chance_of_bad = bursts->enter / (bursts->enter + bursts->leave);
        for (size_t symbol = 0; symbol < channel->symbols; symbol++, i++) {
            const bool bad = channel->draws[i] * 0x1p-32 < chance_of_bad;
            channel->variances[i] = bad ? n0 * channel->burst_factor : n0;
            chance_of_bad = bad ? 1 - bursts->leave : bursts->enter;
        }
    }
}

static void draw_variances(struct channel *channel)
{
    const float n0 = (float)(1 / (channel->snr * channel->symbol_bits));
    if (channel->settings->channel == CHANNEL_RAYLEIGH) {
        draw_fading(channel, n0);
    } else if (channel->settings->channel == CHANNEL_GILBERT_ELLIOTT) {
        draw_bursts(channel, n0);
    } else {
        for (size_t i = 0; i < BATCH_FRAMES * channel->symbols; i++) {
            channel->variances[i] = n0;
        }
    }
}

/* Random bits fill the last symbol. Their LLRs land on the next frame, which overwrites them. */
static void send_frame(struct channel *channel, size_t frame, uint32_t filler)
{
    const uint32_t *codeword = channel->codewords + frame * encoder_words(channel->encoder);
    const size_t symbols = channel->symbols;
    const float *variances = channel->variances + frame * symbols;
    const float *normals = channel->normals + frame * 2 * symbols;
    for (size_t j = 0; j < symbols * channel->symbol_bits; j++) {
        channel->bits[j] = (j < channel->n ? codeword[j / 32] : filler) >> j % 32 & 1;
    }
    sgrand_modulate(channel->settings->modulation, channel->bits, symbols, channel->samples, NULL);
    for (size_t i = 0; i < symbols; i++) {
        const float deviation = sqrtf(variances[i] / 2);
        channel->samples[2 * i] += deviation * normals[2 * i];
        channel->samples[2 * i + 1] += deviation * normals[2 * i + 1];
    }
    sgrand_demap(channel->settings->modulation, channel->settings->demapping, channel->samples,
                 symbols, variances, symbols, channel->soft + frame * channel->frame_length, NULL);
}

static void send_through_modem(struct channel *channel)
{
    draw_variances(channel);
    draw_normals(channel, FOR_NOISE, 2 * channel->symbols);
    draw_words(channel, FOR_FILLER, BATCH_FRAMES, channel->draws);
    for (size_t frame = 0; frame < BATCH_FRAMES; frame++) {
        send_frame(channel, frame, channel->draws[frame]);
    }
}

static void make_batch(struct channel *channel)
{
    const struct settings *settings = channel->settings;
    const bool white = settings->channel == CHANNEL_AWGN || settings->channel == CHANNEL_BSC;
    draw_codewords(channel);
    if (white && channel->symbol_bits <= 2 && settings->demapping != SGRAND_DEMAP_SYMBOLS) {
        send_antipodal(channel);
    } else {
        send_through_modem(channel);
    }
}

/* The short slices of a slow decoder ask for one batch again and again. */
struct batch channel_send(struct channel *channel, uint64_t index)
{
    if (index != channel->batch) {
        channel->batch = index;
        make_batch(channel);
    }
    return (struct batch){(uint8_t *)channel->messages, channel->soft, channel->frame_length};
}
