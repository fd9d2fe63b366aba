#include "readers.h"

#include "formats/foreign.h"

#include <stdlib.h>
#include <sys/stat.h>

const char *const input_format_names[] = {"auto", "f32",  "f64",  "i8", "i16",
                                          "npy",  "text", "bits", NULL};

static size_t value_size(sgrand_input type)
{
    static const size_t sizes[] = {[SGRAND_INPUT_F32] = 4,
                                   [SGRAND_INPUT_F64] = 8,
                                   [SGRAND_INPUT_I8] = 1,
                                   [SGRAND_INPUT_I16] = 2,
                                   [SGRAND_INPUT_BITS] = 1};
    return sizes[type];
}

void frame_reader_set_type(struct frame_reader *reader, sgrand_input type)
{
    reader->type = type;
    reader->frame_size = reader->layout.length * value_size(type);
}

static bool open_format(struct frame_reader *reader, const char *path, sg_problem *problem)
{
    static const sgrand_input raw_types[] = {[FORMAT_F32] = SGRAND_INPUT_F32,
                                             [FORMAT_F64] = SGRAND_INPUT_F64,
                                             [FORMAT_I8] = SGRAND_INPUT_I8,
                                             [FORMAT_I16] = SGRAND_INPUT_I16,
                                             [FORMAT_BITS] = SGRAND_INPUT_BITS};
    if (!detect_format(reader, path, problem)) {
        return false;
    }
    if (reader->is_npy) {
        return npy_open(reader, problem);
    }
    if (reader->is_text) {
        return text_open(reader, problem);
    }
    frame_reader_set_type(reader, raw_types[reader->layout.format]);
    return binary_open(reader, value_size(reader->type), UINT64_MAX, problem);
}

static int64_t size_of_file(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

static bool check_file_holds(const struct frame_reader *reader, int64_t size, sg_problem *problem)
{
    return size <= 0 || size_of_file(reader->source.descriptor) >= size ||
           SG_REFUSE(problem, 0, FILE_SHRANK);
}

bool frame_reader_open(struct frame_reader *reader, int descriptor, const char *path,
                       struct frame_layout layout, sg_problem *problem)
{
    *reader = (struct frame_reader){.layout = layout,
                                    .inferred = layout.format == FORMAT_AUTO,
                                    .file_size = size_of_file(descriptor)};
    sg_source *source = &reader->source;
    sg_source_from_descriptor(source, descriptor);
    if (!sg_source_peek(source, 1, problem) || !sg_refuse_foreign(source, problem)) {
        return false;
    }
    const char *foreign = sg_foreign_by_name(source, path);
    if (!open_format(reader, path, problem)) {
        sg_blame_foreign(problem, foreign);
        return false;
    }
    return true;
}

void frame_reader_close(struct frame_reader *reader)
{
    free(reader->binary.partial);
    free(reader->text.frame);
    sg_table_free(&reader->text.table);
    if (reader->npy.spool) {
        (void)fclose(reader->npy.spool);
    }
}

uint64_t frames_expected(const struct frame_reader *reader)
{
    if (reader->is_text) {
        return text_frames_expected(reader);
    }
    if (reader->is_npy) {
        return reader->npy.header.count / reader->layout.length;
    }
    return reader->file_size < 0 ? 0 : (uint64_t)reader->file_size / reader->frame_size;
}

size_t frames_best_taken(const struct frame_reader *reader)
{
    const bool is_mapped = reader->file_size >= 0 && !reader->is_text && !reader->npy.converts;
    return (is_mapped ? HUGE_PAGE_BYTES : COPY_BYTES) / reader->frame_size + 1;
}

bool frames_allocate(struct frames *frames, const struct frame_reader *reader, size_t capacity)
{
    enum { CACHE_LINE = 64 };
    const size_t size = capacity * reader->frame_size;
    const size_t stored_size =
        reader->npy.converts ? capacity * reader->layout.length * reader->npy.header.size : 0;
    *frames = (struct frames){
        .buffer = aligned_alloc(CACHE_LINE, ((size + stored_size) / CACHE_LINE + 1) * CACHE_LINE)};
    if (!frames->buffer) {
        return false;
    }
    frames->stored = frames->buffer + (stored_size ? size : 0);
    return true;
}

void frames_free(struct frames *frames)
{
    free(frames->buffer);
    window_close(&frames->window);
}

sg_step frames_take(struct frame_reader *reader, struct frames *frames, size_t most,
                    sg_problem *problem)
{
    frames->values = frames->buffer;
    frames->first = reader->frames_read;
    frames->count = 0;
    frames->offset = -1;
    frames->mapped_end = 0;
    frames->converted = !reader->npy.converts;
    const sg_step step = reader->is_text          ? text_take(reader, frames, most, problem)
                         : reader->npy.by_columns ? columns_take(reader, frames, most)
                                                  : binary_take(reader, frames, most, problem);
    /* A file that shrank may end anywhere, even inside a number. */
    const bool met_end = step != SG_STEP_READY || reader->text.table.lines.ended;
    if ((met_end && !check_file_holds(reader, reader->file_size, problem)) ||
        !inspect_frames(reader, frames, step != SG_STEP_READY, problem)) {
        frames->count = 0;
        return SG_STEP_FAILED;
    }
    reader->frames_read += frames->count;
    if (step == SG_STEP_END && reader->frames_read == 0) {
        sg_problem_set(&reader->doubt, SG_PROBLEM_DATA, 0, "there are no %ss in it",
                       reader->layout.unit);
    }
    return step;
}

bool frames_load(const struct frame_reader *reader, struct frames *frames, sg_problem *problem)
{
    const bool loaded =
        frames->offset < 0 || (reader->npy.by_columns ? columns_load(reader, frames, problem)
                                                      : binary_load(reader, frames, problem));
    frames->offset = -1;
    if (!loaded) {
        frames->count = 0;
        return false;
    }
    if (!frames->converted) {
        npy_convert(reader, frames);
        frames->converted = true;
    }
    return true;
}

bool frames_confirm(const struct frame_reader *reader, const struct frames *frames,
                    sg_problem *problem)
{
    return check_file_holds(reader, frames->mapped_end, problem);
}
