#include "decoder/chunks.h"

#include "decoder/chunk_output.h"
#include "decoder/steps.h"
#include "search/solve/solve.h"

#include <float.h>

enum { PAGE = 4 << 10, MAPPED_AT_ONCE = 64 << 10 };

size_t sg_next_chunk(const sgrand_decoder *decoder, sgrand_input type, size_t frames_left)
{
    if (!decoder->workspace.chunk_solver || type == SGRAND_INPUT_BITS) {
        return 0;
    }
    /* The kernels read whole vectors, so the very last frames may have to go one by one. */
    const size_t n = decoder->plan.code->n;
    const size_t spare = (-n % SG_SLACK + n - 1) / n;
    if (frames_left < spare + sg_least_chunk(&decoder->plan)) {
        return 0;
    }
    return frames_left - spare < sg_longest_chunk(n) ? frames_left - spare : sg_longest_chunk(n);
}

/* New memory has no pages yet. They are made now, to be asked for, and all is overwritten later. */
static void add_output(struct sg_prefetch *prefetch, void *output, size_t size)
{
    if (output && size) {
        for (size_t offset = 0; offset < size; offset += PAGE) {
            ((char *)output)[offset] = 0;
        }
        ((char *)output)[size - 1] = 0;
        prefetch->regions[prefetch->count++] = (struct sg_region){output, 0, size};
    }
}

/* The same for a mapped file, whose pages come several at a time. */
static void add_input(struct sg_prefetch *prefetch, const char *input, size_t taken, size_t size)
{
    for (size_t offset = 0; offset < size; offset += MAPPED_AT_ONCE) {
        (void)((const volatile char *)input)[size - 1 - offset];
    }
    prefetch->regions[prefetch->count++] = (struct sg_region){input, taken, size};
}

/* The rest of this chunk, its outputs, and then the next chunk. */
static struct sg_prefetch what_comes_next(const struct sg_writer *writer,
                                          const struct sg_frames *frames, size_t count,
                                          size_t frames_after, struct sg_outputs out,
                                          size_t fetched)
{
    struct sg_prefetch prefetch = {0};
    add_input(&prefetch, sg_values_of(frames, count), 0,
              (frames_after < count ? frames_after : count) * frames->stride);
    add_output(&prefetch, out.results, count * sizeof *out.results);
    add_output(&prefetch, out.messages, count * writer->message_bytes);
    add_output(&prefetch, out.codewords, count * writer->codeword_bytes);
    const size_t too_near = SG_FRAMES_AHEAD * frames->stride;
    const size_t taken = fetched > too_near ? fetched : too_near;
    if (taken < count * frames->stride) {
        add_input(&prefetch, frames->values, taken, count * frames->stride);
    }
    return prefetch;
}

/* Drops from a list the frames with so few bits as light as their answer that all the patterns on
 * those fit the budget. Returns how many are left. */
static size_t drop_plainly_within(const sgrand_decoder *decoder, const struct sg_frames *frames,
                                  const struct sg_chunk *chunk, uint16_t *list, size_t count)
{
    const uint32_t most = sg_key_of(frames->size > 1 ? FLT_MAX : INT8_MAX);
    uint32_t keys[SG_CHUNK_FRAMES];
    uint16_t lighter[SG_CHUNK_FRAMES];
    for (size_t i = 0; i < count; i++) {
        const float weight = (float)chunk->weights[list[i]];
        const uint32_t above = frames->size > 1 ? sg_key_of(weight) + 4 : sg_key_of(weight + 1);
        keys[i] = above < most ? above : most;
    }
    decoder->plan.kernels.batch.count_lighter(frames, list, keys, count, lighter);
    const size_t few = decoder->workspace.ranker->bounds.few_bits;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        list[left] = list[i];
        left += (lighter[i] > few) | (keys[i] == most);
    }
    return left;
}

/* Lists the solved frames that still need a rank or a confidence, and counts them. */
static size_t list_unfinished(const sgrand_decoder *decoder, const struct sg_frames *frames,
                              const struct sg_chunk *chunk, size_t count, bool confident,
                              uint16_t *list)
{
    const struct sg_plan *plan = &decoder->plan;
    const bool every_one = confident || plan->counts_queries;
    size_t listed = 0;
    for (size_t i = 0; i < count && (every_one || plan->options.max_queries); i++) {
        list[listed] = (uint16_t)i;
        listed += (chunk->flips[i] != SG_OPEN_FRAME) & (confident | (chunk->flips[i] != 0));
    }
    return every_one || !listed ? listed
                                : drop_plainly_within(decoder, frames, chunk, list, listed);
}

/* Gives a solved frame its rank and confidence, which need all its weights. */
static void finish_solved(sgrand_decoder *decoder, sgrand_input type, const void *values,
                          uint32_t flips, double weight, struct sg_outputs out)
{
    struct sg_frame *frame = &decoder->frame;
    struct sg_candidates *candidates = &decoder->candidates;
    sg_input_load(frame, type, values);
    sg_start_frame(frame, decoder->target);
    if (flips) {
        frame->meter.work = frame->meter.limit < SG_EASY_WORK ? 1 : SG_EASY_WORK;
        sg_candidates_reset(candidates, 1, weight);
        candidates->count = 1;
        candidates->heap[0]->count = flips; /* a rank needs no positions */
        candidates->heap[0]->weight = weight;
        const struct sg_verdict verdict =
            sg_judge(SG_COMPLETE, decoder->strategy, &decoder->workspace, frame, candidates);
        if (!candidates->count) {
            sg_write_answer(&decoder->writer, frame, candidates, verdict, out);
        } else if (out.results) {
            out.results->status = verdict.status;
            out.results->queries = verdict.queries;
        }
    }
    sg_add_confidence(decoder, type, out.results);
}

/* Leaves the codeword among the chunk's words, as those are quicker to write all at once. Returns
 * whether there is one. */
static bool solve_open(sgrand_decoder *decoder, const struct sg_strategy *strategy,
                       sgrand_input type, const void *values, uint64_t *word, sgrand_result *result)
{
    const struct sg_verdict verdict = sg_input_load(&decoder->frame, type, values) == SG_LOADED
                                          ? sg_search_frame(decoder, strategy, 1)
                                          : sg_load_and_search(decoder, type, values, 1);
    const bool has_codeword = decoder->candidates.count;
    sg_write_answer(&decoder->writer, &decoder->frame, &decoder->candidates, verdict,
                    (struct sg_outputs){.results = result});
    for (size_t i = 0; has_codeword && i < SG_WORDS(decoder->plan.code->n); i++) {
        word[i] = decoder->writer.codeword[i];
    }
    sg_add_confidence(decoder, type, result);
    return has_codeword;
}

void sg_decode_chunk(sgrand_decoder *decoder, sgrand_input type, const void *frames, size_t stride,
                     size_t count, size_t frames_after, const sg_syndrome *targets,
                     struct sg_outputs out, struct sg_head_start *head_start)
{
    const struct sg_plan *plan = &decoder->plan;
    const struct sg_frames input = {frames, plan->code->n, sg_input_size(type), stride};
    struct sg_prefetch prefetch =
        what_comes_next(&decoder->writer, &input, count, frames_after, out, head_start->fetched);
    const struct sg_chunk *chunk =
        sg_solve_chunk(decoder->workspace.chunk_solver, input, count, targets ? 0 : decoder->target,
                       targets, !head_start->follows_chunk, &prefetch);
    if (out.results) {
        sg_write_chunk_results(plan, chunk, count, out.results, &prefetch);
    }

    uint16_t list[SG_CHUNK_FRAMES];
    size_t without_codeword = 0;
    for (size_t i = 0; i < chunk->open_count; i++) {
        const size_t frame = chunk->open[i];
        decoder->target = targets ? targets[frame] : decoder->target;
        sg_turn_to_left_over(decoder->workspace.chunk_solver, i);
        list[without_codeword] = (uint16_t)frame;
        without_codeword +=
            !solve_open(decoder, chunk->tried ? &sg_left_over_strategy : decoder->strategy, type,
                        sg_values_of(&input, frame), chunk->words + frame * SG_WORDS(input.n),
                        sg_outputs_after(&decoder->writer, out, frame).results);
    }
    sg_write_chunk_words(decoder, chunk, count, out, &prefetch);
    *head_start = (struct sg_head_start){true, prefetch.regions[0].taken};
    for (size_t i = 0; i < without_codeword; i++) {
        sg_write_zeros(&decoder->writer, sg_outputs_after(&decoder->writer, out, list[i]));
    }

    const size_t listed = list_unfinished(decoder, &input, chunk, count,
                                          plan->options.confidence && out.results, list);
    for (size_t i = 0; i < listed; i++) {
        decoder->target = targets ? targets[list[i]] : decoder->target;
        finish_solved(decoder, type, sg_values_of(&input, list[i]), chunk->flips[list[i]],
                      chunk->weights[list[i]], sg_outputs_after(&decoder->writer, out, list[i]));
    }
}
