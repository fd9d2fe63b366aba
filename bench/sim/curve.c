#include "sim/curve.h"

#include "sim/clock.h"
#include "sim/failure.h"
#include "sim/report.h"
#include "sim/results.h"

#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#define SAVE_EVERY_NS UINT64_C(10000000000)

struct curve {
    struct team *team;
    const struct settings *settings;
    const sgrand_code *code;
    struct results results;
    struct report report;
    uint64_t saved_at;
    int stop_signal;
};

static bool save(struct curve *curve, sgrand_error *error)
{
    const char *path = curve->settings->resume_path;
    curve->saved_at = nanoseconds(CLOCK_MONOTONIC);
    return !path || results_save(&curve->results, path, error);
}

static bool save_if_due(struct curve *curve, sgrand_error *error)
{
    return nanoseconds(CLOCK_MONOTONIC) - curve->saved_at < SAVE_EVERY_NS || save(curve, error);
}

static bool measure_point(struct curve *curve, snr_point point, sgrand_error *error)
{
    struct tally *tally = results_at(&curve->results, point);
    if (!tally) {
        return FAIL_MEMORY(error);
    }
    struct row row = {curve->settings, curve->code, point, tally,
                      point_is_complete(curve->settings, tally)};
    bool saved = true;
    while (!row.complete && !curve->stop_signal && saved) {
        curve->stop_signal = team_advance(curve->team, point, tally);
        row.complete = point_is_complete(curve->settings, tally);
        if (!row.complete && !curve->stop_signal) {
            report_progress(&curve->report, &row);
        }
        saved = save_if_due(curve, error);
    }
    return (tally->counts[FRAMES] == 0 || report_row(&curve->report, &row, error)) && saved;
}

/* After an interruption this still reports what the resume file held of the later points. */
static bool measure_points(struct curve *curve, sgrand_error *error)
{
    const struct settings *settings = curve->settings;
    for (size_t i = 0; i < settings->point_count; i++) {
        const snr_point point = settings->by_crossover
                                    ? snr_from_crossover(settings->points[i], curve->code)
                                    : snr_from_decibels(settings->points[i]);
        if (!measure_point(curve, point, error)) {
            return false;
        }
    }
    return true;
}

/* Without --resume the counts go beside the CSV file, under a name that is free. */
static bool tell_how_to_resume(const struct curve *curve, sgrand_error *error)
{
    const struct settings *settings = curve->settings;
    if (settings->resume_path) {
        fputs("sgrand-sim: interrupted; run the same command to go on\n", stderr);
        return true;
    }
    struct stat status;
    if (!curve->report.table || !settings->csv_path || lstat(settings->csv_path, &status) != 0 ||
        !S_ISREG(status.st_mode)) {
        fputs("sgrand-sim: interrupted; a run with --resume FILE can be continued\n", stderr);
        return true;
    }
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s.resume", settings->csv_path);
    for (unsigned copy = 2; access(path, F_OK) == 0; copy++) {
        snprintf(path, sizeof path, "%s.resume%u", settings->csv_path, copy);
    }
    if (!results_save(&curve->results, path, error)) {
        return false;
    }
    fprintf(stderr, "sgrand-sim: interrupted; add --resume %s to go on\n", path);
    return true;
}

/* The counts are saved even if they could not be reported. */
static bool run_and_report(struct curve *curve, sgrand_error *error)
{
    const bool measured = report_open(&curve->report, curve->settings, curve->code, error) &&
                          measure_points(curve, error);
    sgrand_error second_error;
    const bool saved = save(curve, measured ? error : &second_error);
    const bool closed = report_close(&curve->report, measured && saved ? error : &second_error);
    return measured && saved && closed && (!curve->stop_signal || tell_how_to_resume(curve, error));
}

bool measure_curve(struct team *team, const struct settings *settings, const sgrand_code *code,
                   int *stop_signal, sgrand_error *error)
{
    struct curve curve = {.team = team, .settings = settings, .code = code};
    results_init(&curve.results, settings, code);
    /* The first save shows at once whether the file can be written. */
    const bool done =
        (!settings->resume_path || results_load(&curve.results, settings->resume_path, error)) &&
        save(&curve, error) && run_and_report(&curve, error);
    results_free(&curve.results);
    *stop_signal = curve.stop_signal;
    return done;
}
