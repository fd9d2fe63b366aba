/* One thread's channel and receiver. */
#ifndef SGRAND_SIM_WORKER_H
#define SGRAND_SIM_WORKER_H

#include "sim/settings.h"
#include "sim/snr.h"
#include "sim/tally.h"

struct worker {
    struct channel *channel;
    struct receiver *receiver;
    size_t message_size;
    bool count_queries;
};

/* Consecutive frames of one point. */
struct slice {
    snr_point point;
    uint64_t first, end;
    uint64_t max_errors;
};

/* Call worker_close after a failure too. */
bool worker_open(struct worker *worker, const struct settings *settings, const sgrand_code *code,
                 sgrand_error *error);
void worker_close(struct worker *worker);

/* Counts the slice's frames in order, up to the one that makes max_errors or an interruption. */
void worker_run(struct worker *worker, const struct slice *slice, struct tally *tally);

#endif
