#include "renderer.h"

#include "csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The library fetches frames ahead only within a call, so the first of each wait for memory. */
enum { BATCH_SLICE = 4096 };

static size_t packed_size(size_t bits)
{
    return (bits + 7) / 8;
}

/* Under a budget every strategy prints the same counts. Only the library knows whether a
 * false-accept rate becomes a budget, or is too large to count. */
static bool create_decoder(struct renderer *renderer, const sgrand_code *code,
                           sgrand_options options, sgrand_error *error)
{
    const bool implies_count = renderer->csv && !options.count_queries &&
                               (options.max_queries || options.false_accept_rate > 0);
    options.count_queries |= implies_count;
    if (sgrand_decoder_create(&renderer->decoder, code, &options, error) != SGRAND_OK) {
        return false;
    }
    sgrand_options settled;
    sgrand_decoder_options(renderer->decoder, &settled);
    if (!implies_count || settled.max_queries) {
        return true;
    }
    sgrand_decoder_free(renderer->decoder);
    options.count_queries = 0;
    return sgrand_decoder_create(&renderer->decoder, code, &options, error) == SGRAND_OK;
}

enum status renderer_create(struct renderer *renderer, const struct settings *settings,
                            const sgrand_code *code)
{
    sgrand_options options = settings->decoder;
    *renderer = (struct renderer){.n = sgrand_code_n(code),
                                  .k = sgrand_code_k(code),
                                  .list_size = options.list_size ? options.list_size : 1,
                                  .csv = settings->output == OUTPUT_CSV,
                                  .with_bound = options.false_accept_bound,
                                  .llrs = settings->output == OUTPUT_LLRS};
    options.soft_output = renderer->llrs;
    options.packed_output = 1;
    sgrand_error error;
    if (!create_decoder(renderer, code, options, &error)) {
        return fail_in_library(&error);
    }
    renderer->slice = renderer->list_size == 1 ? BATCH_SLICE : 1;
    renderer->results = calloc(renderer->slice, sizeof *renderer->results);
    if (!renderer->results) {
        return FAIL_MEMORY();
    }
    if (!renderer->csv) {
        return STATUS_DONE;
    }
    const size_t words = renderer->slice * renderer->list_size + CSV_BYTES_A_STEP;
    renderer->codewords = calloc(words, packed_size(renderer->n));
    renderer->messages = calloc(words, packed_size(renderer->k));
    renderer->weights = calloc(words, sizeof *renderer->weights);
    return renderer->codewords && renderer->messages && renderer->weights ? STATUS_DONE
                                                                          : FAIL_MEMORY();
}

void renderer_free(struct renderer *renderer)
{
    sgrand_decoder_free(renderer->decoder);
    free(renderer->codewords);
    free(renderer->messages);
    free(renderer->weights);
    free(renderer->results);
}

size_t renderer_frame_room(const struct renderer *renderer)
{
    if (renderer->llrs) {
        return renderer->n * sizeof(float);
    }
    return renderer->list_size *
           (renderer->csv ? csv_row_room(renderer->n, renderer->k) : packed_size(renderer->k));
}

static char *write_row(const struct renderer *renderer, uint64_t frame, size_t word,
                       const sgrand_result *result, char *out)
{
    const struct csv_row row = {frame,
                                result,
                                renderer->codewords + word * packed_size(renderer->n),
                                renderer->messages + word * packed_size(renderer->k),
                                renderer->n,
                                renderer->k,
                                renderer->with_bound};
    return csv_write_row(out, &row);
}

/* The decoding calls below fail only on arguments that run_decode has ruled out. */
static char *render_best(struct renderer *renderer, sgrand_input type, const uint8_t *values,
                         uint64_t first, size_t count, char *out)
{
    uint8_t *messages = renderer->csv ? renderer->messages : (uint8_t *)out;
    (void)sgrand_decode_batch(renderer->decoder, type, values, count, renderer->codewords, messages,
                              renderer->results, NULL);
    if (!renderer->csv) {
        return out + count * packed_size(renderer->k);
    }
    for (size_t i = 0; i < count; i++) {
        out = write_row(renderer, first + i, i, &renderer->results[i], out);
    }
    return out;
}

static char *render_list(struct renderer *renderer, sgrand_input type, const uint8_t *values,
                         uint64_t frame, char *out)
{
    sgrand_result *result = renderer->results;
    uint8_t *messages = renderer->csv ? renderer->messages : (uint8_t *)out;
    (void)sgrand_decode_list(renderer->decoder, type, values, renderer->codewords, messages,
                             renderer->weights, result, NULL);
    if (!renderer->csv) {
        const size_t written = result->list_count * packed_size(renderer->k);
        memset(out + written, 0, renderer_frame_room(renderer) - written);
        return out + renderer_frame_room(renderer);
    }
    out = write_row(renderer, frame, 0, result, out);
    for (size_t word = 1; word < result->list_count; word++) {
        const sgrand_result later = {.status = result->status,
                                     .has_codeword = 1,
                                     .weight = renderer->weights[word],
                                     .confidence = NAN};
        out = write_row(renderer, frame, word, &later, out);
    }
    return out;
}

char *render(struct renderer *renderer, sgrand_input type, const uint8_t *values, uint64_t first,
             size_t count, char *out)
{
    if (renderer->llrs) {
        (void)sgrand_decode_soft(renderer->decoder, type, values, count, (void *)out, NULL, NULL,
                                 renderer->results, NULL);
        return out + count * renderer_frame_room(renderer);
    }
    return renderer->list_size == 1 ? render_best(renderer, type, values, first, count, out)
                                    : render_list(renderer, type, values, first, out);
}

void renderer_tally(struct renderer *renderer, size_t count)
{
    renderer->frames += count;
    for (size_t i = 0; i < count; i++) {
        if (renderer->results[i].status != SGRAND_STATUS_ML) {
            renderer->status_counts[renderer->results[i].status]++;
        }
    }
}
