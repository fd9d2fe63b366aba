#include "decoder/chunk_output.h"

#include "search/solve/solve.h"

_Static_assert(SG_CHUNK_FRAMES % SG_SLACK == 0, "a chunk's words can be mapped in whole steps");

void sg_set_up_chunk_output(sgrand_decoder *decoder)
{
    const sgrand_code *code = decoder->plan.code;
    if (decoder->workspace.chunk_solver && decoder->plan.kernels.batch.map_words &&
        code->n <= 8 * SG_MAPPED_BYTES && !sg_code_is_systematic(code)) {
        decoder->message_map =
            sg_reserve_untouched(&decoder->arena, sizeof *decoder->message_map, 1);
    }
}

/* Writes `count` packed words, each of `words` elements, as `size` bytes. It may overwrite them. */
static void write_each(const sgrand_decoder *decoder, uint64_t *packed, size_t count, size_t words,
                       size_t size, uint8_t *out)
{
    const struct sg_writer *writer = &decoder->writer;
    const bool as_bits = decoder->plan.options.packed_output;
    const size_t whole_size = words * (as_bits ? sizeof *packed : 64);
    if (size == whole_size) {
        writer->write(packed, count * size, out);
    } else if (as_bits) {
        /* A copy of a constant size is quick, and the next frames overwrite what is too much. */
        enum { LONGEST = SG_LANE_MAX_N / 8 };
        writer->write(packed, count * whole_size, (uint8_t *)packed);
        const uint8_t *const end = out + count * size;
        for (; end - out >= LONGEST; out += size, packed += words) {
            memcpy(out, packed, LONGEST);
        }
        for (; out < end; out += size, packed += words) {
            memcpy(out, packed, size);
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            writer->write(packed + i * words, size, out + i * size);
        }
    }
}

/* Many decoders never give messages from a batch, so this waits for the first that does. */
static void tabulate_messages(const sgrand_code *code, struct sg_word_map *map)
{
    static const uint64_t zeros[SG_MAPPED_BYTES / 8];
    map->elements = SG_WORDS(code->n);
    for (size_t bit = 0; bit < 64 * map->elements; bit++) {
        uint64_t word[SG_MAPPED_BYTES / 8] = {0};
        uint64_t message[SG_MAPPED_BYTES / 8] = {0};
        if (bit < code->n) {
            sg_flip_bit(word, bit);
            sg_code_message(code, word, zeros, message);
        }
        sg_set_image(map, bit, message);
    }
}

/* Not inlined, so that its array is off the stack while the chunk is solved. */
static __attribute__((noinline)) void write_messages(sgrand_decoder *decoder,
                                                     const struct sg_chunk *chunk, size_t count,
                                                     uint8_t *out, struct sg_prefetch *prefetch)
{
    const struct sg_writer *writer = &decoder->writer;
    const size_t words = SG_WORDS(writer->code->n);
    struct sg_word_map *map = decoder->message_map;
    uint64_t messages[SG_CHUNK_WORDS];
    if (map) {
        if (!decoder->has_message_tables) {
            tabulate_messages(writer->code, map);
            decoder->has_message_tables = true;
        }
        decoder->plan.kernels.batch.map_words(map, chunk->words, count, writer->message_offset,
                                              messages, prefetch);
        write_each(decoder, messages, count, words, writer->message_bytes, out);
        return;
    }
    const size_t message_words = SG_WORDS(writer->code->k);
    for (size_t i = 0; i < count; i++) {
        sg_code_message(writer->code, chunk->words + i * words, writer->message_offset,
                        messages + i * message_words);
    }
    write_each(decoder, messages, count, message_words, writer->message_bytes, out);
}

void sg_write_chunk_results(const struct sg_plan *plan, const struct sg_chunk *chunk, size_t count,
                            sgrand_result *results, struct sg_prefetch *prefetch)
{
    const struct sg_verdict verdict = {SGRAND_STATUS_ML, plan->counts_queries};
    const char *ahead = sg_take_lines(prefetch, count);
    for (size_t i = 0; i < count; i++) {
        sg_prefetch_lines(ahead, i, 1);
        const uint32_t flips = chunk->flips[i];
        sg_write_result(&results[i], verdict, flips, 1 + (SG_EASY_WORK - 1) * (flips != 0),
                        chunk->weights[i]);
    }
}

void sg_write_chunk_words(sgrand_decoder *decoder, const struct sg_chunk *chunk, size_t count,
                          struct sg_outputs out, struct sg_prefetch *prefetch)
{
    if (out.messages) {
        write_messages(decoder, chunk, count, out.messages, prefetch);
    }
    if (out.codewords) {
        write_each(decoder, chunk->words, count, SG_WORDS(decoder->plan.code->n),
                   decoder->writer.codeword_bytes, out.codewords);
    }
}
