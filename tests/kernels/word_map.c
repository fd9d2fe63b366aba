/* The kernel that maps many words at once, against sums of images taken a bit at a time. */
#include "kernels/kernels.h"
#include "support/support.h"

enum { MOST_WORDS = 3 * SG_SLACK, MOST_ELEMENTS = SG_MAPPED_BYTES / 8 };

static void check_map(const struct sg_batch_kernels *kernels, size_t elements, size_t count,
                      uint64_t *seed)
{
    static struct sg_word_map map;
    uint64_t images[8 * SG_MAPPED_BYTES][MOST_ELEMENTS];
    map.elements = elements;
    for (size_t bit = 0; bit < 64 * elements; bit++) {
        images[bit][0] = random_bits(seed);
        images[bit][1] = random_bits(seed);
        sg_set_image(&map, bit, images[bit]);
    }
    const uint64_t offset[MOST_ELEMENTS] = {random_bits(seed), random_bits(seed)};
    uint64_t in[MOST_WORDS * MOST_ELEMENTS];
    uint64_t out[MOST_WORDS * MOST_ELEMENTS];
    for (size_t i = 0; i < COUNT_OF(in); i++) {
        in[i] = random_bits(seed);
    }
    struct sg_prefetch nothing = {0};
    kernels->map_words(&map, in, count, offset, out, &nothing);
    for (size_t i = 0; i < count * elements; i++) {
        const uint64_t *word = in + i / elements * elements;
        uint64_t expected = offset[i % elements];
        for (size_t bit = 0; bit < 64 * elements; bit++) {
            expected ^= word[bit / 64] >> bit % 64 & 1 ? images[bit][i % elements] : 0;
        }
        cr_assert_eq(out[i], expected, "element %zu of %zu words of %zu", i, count, elements);
    }
}

Test(word_map, gives_the_sum_of_the_images_of_the_bits)
{
    static const size_t counts[] = {1, 31, 64, 65, MOST_WORDS};
    uint64_t seed = 1;
    size_t sets = 0;
    for (int set = 0; set < SG_SET_COUNT; set++) {
        struct sg_kernels kernels;
        if (sg_kernels_of((enum sg_kernel_set)set, &kernels) && kernels.batch.map_words) {
            for (size_t i = 0; i < 2 * COUNT_OF(counts); i++) {
                check_map(&kernels.batch, 1 + i % 2, counts[i / 2], &seed);
            }
            sets++;
        }
    }
    cr_assert(sets || !sg_kernels_are_native(SG_SET_AVX2));
}
