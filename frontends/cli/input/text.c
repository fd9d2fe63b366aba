/* Frames from text: a frame a line, a value a line, or a symbol's row a line. */
#include "readers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { SURELY_BITS = 16 }; /* no LLR is written as so many zeros and ones */

static const char *value_name(const struct frame_reader *reader)
{
    return reader->type == SGRAND_INPUT_BITS ? "bit" : "value";
}

static const char *width_advice(const sg_row *row, size_t length)
{
    if (row->has_blank) {
        return ": a cell is empty";
    }
    if (row->count == length + 1 && !row->has_runs) {
        return ": if the first column numbers the rows, head it \"frame\"";
    }
    return ": is it for another code? If only the lines are wrapped otherwise, give --ignore-lines";
}

static bool check_first_row(struct frame_reader *reader, sg_problem *problem)
{
    const struct frame_layout *layout = &reader->layout;
    const sg_row *row = &reader->text.table.row;
    reader->text.has_row = true;
    reader->text.width = row->count;
    reader->text.first_line = row->line;
    if (layout->ignore_lines || row->count == layout->length || row->count == 1 ||
        row->count == layout->row_length) {
        return true;
    }
    return SG_REFUSE(problem, row->line, "%zu %ss, but a %s has %zu%s", row->count,
                     value_name(reader), layout->unit, layout->length,
                     width_advice(row, layout->length));
}

static void note_counting_line(struct frame_reader *reader)
{
    const sg_heading *heading = &reader->text.table.heading;
    if (heading->counting_line) {
        sg_problem_set(
            &reader->doubt, SG_PROBLEM_AMBIGUOUS, heading->counting_line, "%s",
            heading->counting_line_skipped
                ? "these values count up by one, and are taken as column numbers; if they "
                  "are LLRs, write one with a decimal mark"
                : "these values count up by one, and are taken as LLRs; if they are column "
                  "numbers, start the line with #");
    }
}

/* The first row is read at once, since it tells LLRs from bits. */
bool text_open(struct frame_reader *reader, sg_problem *problem)
{
    const struct frame_layout *layout = &reader->layout;
    sg_table *table = &reader->text.table;
    bool bits = layout->format == FORMAT_BITS;
    table->lines.source = &reader->source;
    table->pairs = bits || layout->length == 2 || layout->row_length == 2;
    table->runs = bits ? SG_RUNS_ALWAYS : SG_RUNS_IF_ALONE;
    table->lone_run =
        reader->inferred && layout->length < SURELY_BITS ? layout->length : SURELY_BITS;
    const sg_step step = sg_table_next(table, true, problem);
    if (step == SG_STEP_FAILED) {
        return false;
    }
    if (table->row.has_runs && !bits && !reader->inferred) {
        return SG_REFUSE(problem, table->row.line,
                         "these are bits, not LLRs: give --input-format bits");
    }
    bits |= table->row.has_runs;
    table->runs = bits ? SG_RUNS_ALWAYS : SG_RUNS_NEVER;
    frame_reader_set_type(reader, bits ? SGRAND_INPUT_BITS : SGRAND_INPUT_F64);
    note_counting_line(reader);
    reader->text.frame = malloc(layout->length * sizeof *reader->text.frame);
    if (!reader->text.frame) {
        return SG_REFUSE_MEMORY(problem);
    }
    return step == SG_STEP_END ||
           (check_first_row(reader, problem) && (!bits || sg_row_check_bits(&table->row, problem)));
}

static bool check_row(const struct frame_reader *reader, sg_problem *problem)
{
    const struct text_reader *text = &reader->text;
    const sg_row *row = &text->table.row;
    const bool bits = reader->type == SGRAND_INPUT_BITS;
    if (bits && !sg_row_check_bits(row, problem)) {
        return false;
    }
    if (row->count == text->width || reader->layout.ignore_lines) {
        return true;
    }
    const char *value = value_name(reader);
    if (text->width == reader->layout.length) {
        return SG_REFUSE(problem, row->line, "%zu %s%s, but a %s has %zu", row->count, value,
                         sg_plural(row->count), reader->layout.unit, text->width);
    }
    return SG_REFUSE(problem, row->line, "%zu %s%s, but line %" PRIu64 " has %zu", row->count,
                     value, sg_plural(row->count), text->first_line, text->width);
}

static bool check_end(const struct frame_reader *reader, uint64_t frames, sg_problem *problem)
{
    const struct text_reader *text = &reader->text;
    return text->filled == 0 ||
           SG_REFUSE(problem, text->table.row.line,
                     "%zu value%s left over after %" PRIu64
                     " whole %s%s of %zu: the input is cut off, has a number as its header, or is "
                     "for another code",
                     text->filled, sg_plural(text->filled), frames, reader->layout.unit,
                     sg_plural(frames), reader->layout.length);
}

static sg_step next_row(struct frame_reader *reader, const struct frames *frames,
                        sg_problem *problem)
{
    const sg_step step = sg_table_next(&reader->text.table, frames->count == 0, problem);
    reader->text.taken = 0;
    reader->text.has_row = step == SG_STEP_READY;
    if ((step == SG_STEP_READY && !check_row(reader, problem)) ||
        (step == SG_STEP_END && !check_end(reader, frames->first + frames->count, problem))) {
        return SG_STEP_FAILED;
    }
    return step;
}

static void append_frame(const struct frame_reader *reader, struct frames *frames)
{
    uint8_t *out = frames->buffer + frames->count++ * reader->frame_size;
    if (reader->type == SGRAND_INPUT_F64) {
        memcpy(out, reader->text.frame, reader->frame_size);
        return;
    }
    for (size_t i = 0; i < reader->layout.length; i++) {
        out[i] = reader->text.frame[i] == 1;
    }
}

sg_step text_take(struct frame_reader *reader, struct frames *frames, size_t most,
                  sg_problem *problem)
{
    struct text_reader *text = &reader->text;
    const sg_row *row = &text->table.row;
    while (frames->count < most) {
        if (!text->has_row || text->taken == row->count) {
            const sg_step step = next_row(reader, frames, problem);
            if (step != SG_STEP_READY) {
                return step == SG_STEP_WAIT ? SG_STEP_READY : step;
            }
        }
        while (text->taken < row->count && text->filled < reader->layout.length) {
            text->frame[text->filled++] = row->values[text->taken++];
        }
        if (text->filled == reader->layout.length) {
            append_frame(reader, frames);
            text->filled = 0;
        }
    }
    return SG_STEP_READY;
}
