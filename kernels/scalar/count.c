/* The count kernels in plain C. */
#include "count.h"

static uint32_t pairs(const uint32_t *light, size_t light_count, const uint32_t *heavy,
                      size_t heavy_count, uint32_t below)
{
    uint32_t total = 0;
    for (size_t h = 0; h < heavy_count; h++) {
        for (size_t l = 0; l < light_count; l++) {
            total += light[l] + heavy[h] < below;
        }
    }
    return total;
}

static uint32_t few(const uint32_t *keys, size_t n, uint32_t key_below, float scale, uint32_t below)
{
    uint32_t weights[SG_FEW_BITS + 1];
    size_t bits = 0;
    for (size_t i = 0; i < n && bits <= SG_FEW_BITS; i++) {
        weights[bits] = keys[i];
        bits += keys[i] < key_below;
    }
    if (bits > SG_FEW_BITS) {
        return 0;
    }
    uint32_t light[1 << SG_FEW_LIGHT_BITS];
    uint32_t heavy[SG_FEW_BITS + 1];
    light[0] = heavy[0] = 0;
    size_t light_count = 1;
    size_t heavy_count = 1;
    for (size_t bit = 0; bit < bits; bit++) {
        const uint32_t weight = (uint32_t)(sg_value_of(weights[bit]) * scale);
        if (2 * weight >= below) {
            heavy[heavy_count++] = weight;
            continue;
        }
        if (light_count == 1 << SG_FEW_LIGHT_BITS) {
            return 0;
        }
        for (size_t i = 0; i < light_count; i++) {
            light[light_count + i] = light[i] + weight < below ? light[i] + weight : below;
        }
        light_count *= 2;
    }
    return pairs(light, light_count, heavy, heavy_count, below);
}

static uint32_t banded_pairs(const struct sg_bands *light, const uint32_t *heavy,
                             size_t heavy_count, uint32_t below, uint32_t *compared)
{
    uint32_t total = 0;
    *compared = 0;
    for (size_t h = 0; h < heavy_count; h++) {
        const uint32_t room = below - heavy[h];
        const uint32_t band = (room - 1) >> light->shift;
        const uint16_t *start = light->starts + (band < light->count ? band : light->count);
        total += start[0];
        *compared += start[1] - start[0] > SG_BLOCK ? start[1] - start[0] : 0;
        for (size_t l = start[0]; l < start[1]; l++) {
            total += light->weights[l] < room;
        }
    }
    return total;
}

static void histogram(const uint32_t *weights, size_t count, size_t bins, float *counts)
{
    while (count--) {
        const size_t weight = weights[count];
        for (size_t bin = bins - 1; bin >= 2 * weight; bin--) {
            counts[bin] += counts[bin - weight];
        }
        counts[weight]++;
    }
}

const struct sg_count_kernels sg_scalar_count = {
    .few = few,
    .pairs = pairs,
    .banded_pairs = banded_pairs,
    .histogram = histogram,
};
