/* Frames that lie one after the other as bytes: mapped from a file, or read from a pipe. */
#include "readers.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "raw input is passed on as it is stored");

bool binary_open(struct frame_reader *reader, size_t value_size, uint64_t size, sg_problem *problem)
{
    struct binary_reader *binary = &reader->binary;
    *binary = (struct binary_reader){
        .frame_size = reader->layout.length * value_size, .left = size, .position = -1};
    if (reader->file_size >= 0) {
        binary->position =
            lseek(reader->source.descriptor, 0, SEEK_CUR) - (int64_t)reader->source.held_count;
    }
    binary->partial = malloc(binary->frame_size);
    return binary->partial || SG_REFUSE_MEMORY(problem);
}

bool binary_read_at(int descriptor, uint8_t *buffer, size_t size, int64_t offset,
                    sg_problem *problem)
{
    for (size_t done = 0; done < size;) {
        const ssize_t got = pread(descriptor, buffer + done, size - done, offset + (int64_t)done);
        if (got == 0) {
            return SG_REFUSE(problem, 0, FILE_SHRANK);
        }
        if (got < 0 && errno != EINTR) {
            return SG_REFUSE_ERRNO(problem, "cannot read");
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

void window_close(struct window *window)
{
    if (window->bytes) {
        (void)munmap(window->bytes, (size_t)(window->end - window->start));
    }
    *window = (struct window){0};
}

/* False where the file cannot be mapped. */
static bool window_cover(struct frames *frames, int descriptor, int64_t start, int64_t end)
{
    struct window *window = &frames->window;
    if (start >= window->start && end <= window->end) {
        return true;
    }
    window_close(window);
    start -= start % HUGE_PAGE_BYTES;
    end = end > start + frames->window_size ? end : start + frames->window_size;
    void *bytes = mmap(NULL, (size_t)(end - start), PROT_READ, MAP_SHARED, descriptor, start);
    if (bytes != MAP_FAILED) {
        *window = (struct window){bytes, start, end};
    }
    return bytes != MAP_FAILED;
}

/* A copy would cost half as much as decoding a clean frame. */
bool binary_load(const struct frame_reader *reader, struct frames *frames, sg_problem *problem)
{
    const int descriptor = reader->source.descriptor;
    const size_t size = frames->count * reader->binary.frame_size;
    if (frames->window_size && !reader->npy.converts &&
        window_cover(frames, descriptor, frames->offset, frames->offset + (int64_t)size)) {
        frames->values = frames->window.bytes + (frames->offset - frames->window.start);
        frames->mapped_end = frames->offset + (int64_t)size;
        return true;
    }
    return binary_read_at(descriptor, frames->stored, size, frames->offset, problem);
}

static void advance(struct binary_reader *binary, size_t size)
{
    binary->left -= binary->left == UINT64_MAX ? 0 : size;
    binary->position += binary->position < 0 ? 0 : (int64_t)size;
}

static uint64_t least_of(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Steps over frames of a regular file, and leaves the rest to frames_load. They all start in one
 * huge page, so that threads seldom map the same one. */
static bool reserve(struct frame_reader *reader, struct frames *frames, size_t most)
{
    struct binary_reader *binary = &reader->binary;
    if (binary->position < 0 || binary->position >= reader->file_size ||
        reader->source.held_count > 0 || binary->partial_size > 0) {
        return false;
    }
    const uint64_t in_file =
        least_of(binary->left, (uint64_t)(reader->file_size - binary->position));
    const size_t in_page = HUGE_PAGE_BYTES - (size_t)(binary->position % HUGE_PAGE_BYTES);
    const size_t count = (size_t)least_of(least_of(most, in_file / binary->frame_size),
                                          (in_page - 1) / binary->frame_size + 1);
    const size_t size = count * binary->frame_size;
    if (count == 0 || lseek(reader->source.descriptor, (off_t)size, SEEK_CUR) < 0) {
        return false;
    }
    frames->offset = binary->position;
    frames->count = count;
    advance(binary, size);
    return true;
}

static bool check_end(struct frame_reader *reader, sg_problem *problem)
{
    const struct binary_reader *binary = &reader->binary;
    const char *unit = reader->layout.unit;
    const uint64_t frames = reader->frames_read;
    if (reader->is_npy && binary->left > 0) {
        return SG_REFUSE(problem, 0,
                         "the array is cut off: %zu byte%s left over after %" PRIu64
                         " whole %s%s, and %" PRIu64 " missing",
                         binary->partial_size, sg_plural(binary->partial_size), frames, unit,
                         sg_plural(frames), binary->left);
    }
    if (binary->partial_size > 0) {
        return SG_REFUSE(
            problem, 0,
            "%zu byte%s left over after %" PRIu64
            " whole %s%s of %zu bytes: the input is cut off, or is for another code or format",
            binary->partial_size, sg_plural(binary->partial_size), frames, unit, sg_plural(frames),
            binary->frame_size);
    }
    return !reader->is_npy || sg_npy_check_end(&reader->source, problem);
}

sg_step binary_take(struct frame_reader *reader, struct frames *frames, size_t most,
                    sg_problem *problem)
{
    struct binary_reader *binary = &reader->binary;
    if (reserve(reader, frames, most)) {
        return SG_STEP_READY;
    }
    const size_t room = most * binary->frame_size - binary->partial_size;
    const size_t wanted = (size_t)least_of(room, binary->left);
    const size_t to_frame_end = binary->frame_size - binary->partial_size;
    const size_t least = binary->position >= 0 || wanted < to_frame_end ? wanted : to_frame_end;
    size_t size = 0;
    memcpy(frames->stored, binary->partial, binary->partial_size);
    const bool good = sg_source_read(&reader->source, frames->stored + binary->partial_size, least,
                                     wanted, &size, problem);
    advance(binary, size);
    size += binary->partial_size;
    frames->count = size / binary->frame_size;
    binary->partial_size = size % binary->frame_size;
    memcpy(binary->partial, frames->stored + size - binary->partial_size, binary->partial_size);
    if (good && frames->count > 0) {
        return SG_STEP_READY;
    }
    return good && check_end(reader, problem) ? SG_STEP_END : SG_STEP_FAILED;
}
