#include "textbook.h"

#include <math.h>
#include <stdlib.h>

struct bit {
    float reliability;
    uint32_t place;
};

/* A pattern is its last flipped bit and the queried pattern that holds the others. */
struct link {
    uint32_t rest, last;
};

struct candidate {
    uint64_t syndrome;
    float weight, rest_weight;
    struct link link;
};

struct textbook {
    size_t n, size;
    uint32_t budget;
    uint64_t target, *columns;
    struct bit *bits;
    struct candidate *heap;
    struct link *queried;
};

struct textbook *textbook_create(const sgrand_code *code, uint32_t budget)
{
    const size_t n = sgrand_code_n(code);
    struct textbook *decoder = malloc(sizeof *decoder);
    if (!decoder) {
        return NULL;
    }
    *decoder = (struct textbook){
        .n = n,
        .budget = budget,
        .columns = malloc(n * sizeof *decoder->columns),
        .bits = malloc(n * sizeof *decoder->bits),
        .heap = malloc((budget + 1) * sizeof *decoder->heap),
        .queried = malloc((budget + 1) * sizeof *decoder->queried),
    };
    if (!decoder->columns || !decoder->bits || !decoder->heap || !decoder->queried) {
        textbook_free(decoder);
        return NULL;
    }
    uint8_t word[SGRAND_MAX_N] = {0};
    decoder->target = sgrand_syndrome(code, word);
    for (size_t i = 0; i < n; i++) {
        word[i] = 1;
        decoder->columns[i] = sgrand_syndrome(code, word) ^ decoder->target;
        word[i] = 0;
    }
    return decoder;
}

void textbook_free(struct textbook *decoder)
{
    free(decoder->columns);
    free(decoder->bits);
    free(decoder->heap);
    free(decoder->queried);
    free(decoder);
}

static void push(struct textbook *decoder, struct candidate candidate)
{
    struct candidate *heap = decoder->heap;
    size_t hole = decoder->size++;
    for (; hole && heap[(hole - 1) / 2].weight > candidate.weight; hole = (hole - 1) / 2) {
        heap[hole] = heap[(hole - 1) / 2];
    }
    heap[hole] = candidate;
}

static struct candidate pop(struct textbook *decoder)
{
    struct candidate *heap = decoder->heap;
    const struct candidate top = heap[0];
    const size_t size = --decoder->size;
    size_t hole = 0;
    for (size_t child = 1; child < size; hole = child, child = 2 * child + 1) {
        if (child + 1 < size && heap[child + 1].weight < heap[child].weight) {
            child++;
        }
        if (heap[child].weight >= heap[size].weight) {
            break;
        }
        heap[hole] = heap[child];
    }
    heap[hole] = heap[size];
    return top;
}

static int by_reliability(const void *a, const void *b)
{
    const float first = ((const struct bit *)a)->reliability;
    const float second = ((const struct bit *)b)->reliability;
    return (first > second) - (first < second);
}

static void push_child(struct textbook *decoder, uint64_t syndrome, float weight, struct link link)
{
    const struct bit bit = decoder->bits[link.last];
    push(decoder, (struct candidate){syndrome ^ decoder->columns[bit.place],
                                     weight + bit.reliability, weight, link});
}

bool textbook_decode(struct textbook *decoder, const float *llrs, uint8_t *codeword,
                     uint32_t *queries)
{
    const size_t n = decoder->n;
    struct bit *bits = decoder->bits;
    uint64_t syndrome = decoder->target;
    for (size_t i = 0; i < n; i++) {
        codeword[i] = llrs[i] < 0;
        syndrome ^= decoder->columns[i] & -(uint64_t)codeword[i];
    }
    *queries = 1;
    if (!syndrome) {
        return true;
    }
    for (size_t i = 0; i < n; i++) {
        bits[i] = (struct bit){fabsf(llrs[i]), (uint32_t)i};
    }
    qsort(bits, n, sizeof *bits, by_reliability);

    decoder->size = 0;
    push_child(decoder, syndrome, 0, (struct link){0, 0});
    while (decoder->size && *queries < decoder->budget) {
        const struct candidate top = pop(decoder);
        const uint32_t id = (*queries)++;
        decoder->queried[id] = top.link;
        if (!top.syndrome) {
            for (uint32_t i = id; i; i = decoder->queried[i].rest) {
                codeword[bits[decoder->queried[i].last].place] ^= 1;
            }
            return true;
        }
        const uint32_t last = top.link.last;
        if (last + 1 < n) {
            push_child(decoder, top.syndrome, top.weight, (struct link){id, last + 1});
            push_child(decoder, top.syndrome ^ decoder->columns[bits[last].place], top.rest_weight,
                       (struct link){top.link.rest, last + 1});
        }
    }
    return false;
}
