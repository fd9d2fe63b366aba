#include "ordered_output.h"

#include "report.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

void write_or_exit(const char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t put = write(STDOUT_FILENO, bytes + done, size - done);
        if (put >= 0) {
            done += (size_t)put;
        } else if (errno == EAGAIN) { /* a parent may hand over a non-blocking pipe */
            (void)poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            _Exit(fail_to_write(errno));
        }
    }
}

bool ordered_output_create(struct ordered_output *output, size_t batches, size_t batch_room)
{
    *output = (struct ordered_output){.lock = PTHREAD_MUTEX_INITIALIZER,
                                      .batch_written = PTHREAD_COND_INITIALIZER,
                                      .ring = calloc(batches, sizeof *output->ring)};
    for (; output->ring && output->ring_size < batches; output->ring_size++) {
        output->ring[output->ring_size].bytes = malloc(batch_room);
        if (!output->ring[output->ring_size].bytes) {
            return false;
        }
    }
    return output->ring != NULL;
}

void ordered_output_free(struct ordered_output *output)
{
    for (size_t i = 0; i < output->ring_size; i++) {
        free(output->ring[i].bytes);
    }
    free(output->ring);
}

static struct batch *oldest(const struct ordered_output *output)
{
    return &output->ring[output->written % output->ring_size];
}

static bool is_open(const struct ordered_output *output)
{
    return output->problem.kind == SG_PROBLEM_NONE;
}

struct batch *ordered_output_begin(struct ordered_output *output)
{
    pthread_mutex_lock(&output->lock);
    while (output->begun - output->written == output->ring_size && is_open(output)) {
        pthread_cond_wait(&output->batch_written, &output->lock);
    }
    struct batch *batch =
        is_open(output) ? &output->ring[output->begun++ % output->ring_size] : NULL;
    pthread_mutex_unlock(&output->lock);
    return batch;
}

void ordered_output_hurry(struct ordered_output *output, struct batch *batch)
{
    pthread_mutex_lock(&output->lock);
    const bool is_next = batch == oldest(output) && is_open(output);
    pthread_mutex_unlock(&output->lock);
    if (is_next) { /* and nobody else writes until it is finished */
        write_or_exit(batch->bytes, batch->size);
        batch->size = 0;
    }
}

void ordered_output_finish(struct ordered_output *output, struct batch *batch)
{
    pthread_mutex_lock(&output->lock);
    batch->finished = true;
    while (!output->writing && is_open(output) && oldest(output)->finished) {
        struct batch *next = oldest(output);
        output->writing = true;
        pthread_mutex_unlock(&output->lock);
        write_or_exit(next->bytes, next->size);
        pthread_mutex_lock(&output->lock);
        output->writing = false;
        output->problem = next->problem;
        output->written++;
        next->size = 0;
        next->finished = false;
        pthread_cond_broadcast(&output->batch_written);
    }
    pthread_mutex_unlock(&output->lock);
}
