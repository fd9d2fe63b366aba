/* Every thread does the same: take the next frames, load, decode and format them, and hand the
 * bytes in. Only the taking and the writing are done by one thread at a time. */
#include "pipeline.h"

#include "csv.h"
#include "frontends/common/clock.h"
#include "ordered_output.h"
#include "thread.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OUTPUT_BYTES = 512 << 10, /* of a batch; they stay in the L2 cache until they are written */
    BATCHES_A_THREAD = 8      /* lets the others run on past a slow frame */
};

/* A file is mapped a window at a time, which keeps the memory constant. Threads each read only a
 * share of theirs, and each unmapping interrupts them all, so they get larger ones. */
enum { WINDOW_BYTES = 16 << 20 };

/* Short enough to share slow frames out evenly, long enough to hide a batch's system calls. */
static const double batch_seconds = 2e-3;

/* A batch that takes this long writes what it has so far. */
static const double patience_seconds = 20e-3;

/* Where the frames turn hard, a slice that was sized for easy ones could show nothing for minutes.
 * After this time it is given up, and begun again frame by frame. The time doubles whenever that
 * happens, so that little work is lost in all. */
static const double first_time_limit = 1;

struct pipeline {
    pthread_mutex_t input_lock; /* for the next three */
    struct input_file *input;
    struct sign_check *sign_check;
    bool input_ended;

    struct ordered_output output;
    struct progress *progress;
    size_t capacity; /* frames in a batch */
};

struct worker {
    struct pipeline *pipeline;
    struct renderer *renderer;
    struct frames frames;
    pthread_t thread;
    size_t pace; /* the frames that should take batch_seconds */
    double time_limit, deadline;
    bool gave_up;
    uint64_t one_by_one_until; /* the frame after the slice last given up */
};

static bool check_signs(struct pipeline *pipeline, struct frames *frames, sg_problem *problem)
{
    const struct input_file *input = pipeline->input;
    if (pipeline->sign_check->frames_left == 0) {
        return true;
    }
    if (!frames_load(&input->reader, frames, problem)) {
        return false;
    }
    if (sign_check_finds_flip(pipeline->sign_check, &input->reader, frames)) {
        say("warning: %s: the LLRs look sign-flipped, as they fit the code far better with the "
            "opposite sign: try %s --positive-is-one",
            input->name, pipeline->sign_check->positive_is_one ? "without" : "with");
    }
    return true;
}

/* NULL at the end of the input. */
static struct batch *take_batch(struct pipeline *pipeline, struct frames *frames, size_t most)
{
    pthread_mutex_lock(&pipeline->input_lock);
    struct batch *batch = pipeline->input_ended ? NULL : ordered_output_begin(&pipeline->output);
    if (batch) {
        struct input_file *input = pipeline->input;
        const sg_step step = frames_take(&input->reader, frames, most, &batch->problem);
        warn_about_file(input->name, &input->reader.doubt);
        progress_expect(pipeline->progress, &input->reader);
        pipeline->input_ended =
            !check_signs(pipeline, frames, &batch->problem) || step != SG_STEP_READY;
    }
    pthread_mutex_unlock(&pipeline->input_lock);
    return batch;
}

static int is_overdue(void *context)
{
    struct worker *worker = context;
    worker->gave_up |= sg_seconds(CLOCK_MONOTONIC) > worker->deadline;
    return worker->gave_up;
}

static size_t least_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void adjust_pace(struct worker *worker, size_t count, double seconds)
{
    const size_t most = least_of(2 * worker->pace, worker->pipeline->capacity);
    const double pace = fmin((double)most, (double)count * batch_seconds / seconds);
    worker->pace = pace < 1 ? 1 : (size_t)pace;
}

/* Adds the next slice of frames to the batch, and returns how many that were. */
static size_t render_slice(struct worker *worker, struct batch *batch, size_t done)
{
    const struct frame_reader *reader = &worker->pipeline->input->reader;
    const struct frames *frames = &worker->frames;
    const uint64_t first = frames->first + done;
    const size_t most = first < worker->one_by_one_until ? 1 : worker->renderer->slice;
    const size_t count = least_of(frames->count - done, least_of(worker->pace, most));
    const double start = sg_seconds(CLOCK_MONOTONIC);
    worker->deadline = count > 1 ? start + worker->time_limit : INFINITY;
    worker->gave_up = false;
    const char *end =
        render(worker->renderer, reader->type, frames->values + done * reader->frame_size, first,
               count, batch->bytes + batch->size);
    if (worker->gave_up) {
        worker->time_limit *= 2;
        worker->one_by_one_until = first + count;
        return 0;
    }
    batch->size = (size_t)(end - batch->bytes);
    renderer_tally(worker->renderer, count);
    progress_add(worker->pipeline->progress, count);
    adjust_pace(worker, count, sg_seconds(CLOCK_MONOTONIC) - start);
    return count;
}

static void fill_batch(struct worker *worker, struct batch *batch)
{
    struct pipeline *pipeline = worker->pipeline;
    const struct frame_reader *reader = &pipeline->input->reader;
    struct frames *frames = &worker->frames;
    const double start = sg_seconds(CLOCK_MONOTONIC);
    (void)frames_load(reader, frames, &batch->problem);
    for (size_t done = 0; done < frames->count;) {
        done += render_slice(worker, batch, done);
        const bool is_late = sg_seconds(CLOCK_MONOTONIC) - start > patience_seconds;
        if ((is_late || done == frames->count) &&
            !frames_confirm(reader, frames, &batch->problem)) {
            batch->size = 0;
            return;
        }
        if (is_late) {
            ordered_output_hurry(&pipeline->output, batch);
        }
    }
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct pipeline *pipeline = worker->pipeline;
    sgrand_decoder_set_interrupt(worker->renderer->decoder, is_overdue, worker);
    for (struct batch *batch; (batch = take_batch(pipeline, &worker->frames, worker->pace));) {
        fill_batch(worker, batch);
        ordered_output_finish(&pipeline->output, batch);
    }
    sgrand_decoder_set_interrupt(worker->renderer->decoder, NULL, NULL);
    window_close(&worker->frames.window); /* beside the other threads, not after them */
    return NULL;
}

/* The output does not depend on the number of threads, so fewer will do. */
static void run_workers(struct worker *workers, size_t threads)
{
    size_t started = 1;
    for (; started < threads; started++) {
        const int failure = start_thread(&workers[started].thread, work, &workers[started]);
        if (failure) {
            say("warning: going on with %zu of %zu threads: %s", started, threads,
                strerror(failure));
            break;
        }
    }
    work(&workers[0]);
    while (--started > 0) {
        pthread_join(workers[started].thread, NULL);
    }
}

static bool allocate(struct pipeline *pipeline, struct worker *workers, struct renderer *renderers,
                     size_t threads)
{
    const struct frame_reader *reader = &pipeline->input->reader;
    const size_t room = renderer_frame_room(&renderers[0]);
    pipeline->capacity = least_of(frames_best_taken(reader), OUTPUT_BYTES / room + 1);
    for (size_t i = 0; i < threads; i++) {
        workers[i] = (struct worker){.pipeline = pipeline,
                                     .renderer = &renderers[i],
                                     .pace = 1,
                                     .time_limit = first_time_limit};
        if (!frames_allocate(&workers[i].frames, reader, pipeline->capacity)) {
            return false;
        }
        workers[i].frames.window_size = threads > 1 ? 2 * WINDOW_BYTES : WINDOW_BYTES;
    }
    return ordered_output_create(&pipeline->output, threads > 1 ? threads * BATCHES_A_THREAD : 1,
                                 pipeline->capacity * room);
}

enum status run_pipeline(struct input_file *input, struct sign_check *sign_check,
                         struct progress *progress, struct renderer *renderers, size_t threads)
{
    struct pipeline pipeline = {.input_lock = PTHREAD_MUTEX_INITIALIZER,
                                .input = input,
                                .sign_check = sign_check,
                                .progress = progress};
    struct worker *workers = calloc(threads, sizeof *workers);
    enum status status =
        workers && allocate(&pipeline, workers, renderers, threads) ? STATUS_DONE : FAIL_MEMORY();
    if (status == STATUS_DONE) {
        const char *header = renderers[0].csv ? csv_header(renderers[0].with_bound) : "";
        write_or_exit(header, strlen(header));
        run_workers(workers, threads);
    }
    if (pipeline.output.problem.kind != SG_PROBLEM_NONE) {
        status = fail_in_file(input->name, &pipeline.output.problem);
    }
    for (size_t i = 0; workers && i < threads; i++) {
        frames_free(&workers[i].frames);
    }
    free(workers);
    ordered_output_free(&pipeline.output);
    return status;
}
