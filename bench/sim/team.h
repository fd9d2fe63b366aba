/* All threads of all ranks, working through a point in rounds.
 *
 * A round cuts the next frames into consecutive slices and keeps them in order, up to the frame
 * that ends the point. So the counts are those of one thread that takes one frame after another,
 * whatever the sizes of the rounds and the team.
 */
#ifndef SGRAND_SIM_TEAM_H
#define SGRAND_SIM_TEAM_H

#include "sim/cluster.h"
#include "sim/settings.h"
#include "sim/snr.h"
#include "sim/tally.h"

struct team;

/* Makes this rank's part. The arguments must outlive it. Free it after a failure too. */
bool team_create(struct team **team, const struct settings *settings, const sgrand_code *code,
                 const struct cluster *cluster, sgrand_error *error);
void team_free(struct team *team);

bool point_is_complete(const struct settings *settings, const struct tally *tally);

/* On rank 0: adds a fraction of a second's frames to a point that is not complete. Returns the
 * signal that interrupted any rank, or 0. */
int team_advance(struct team *team, snr_point point, struct tally *total);

/* On the other ranks: takes part in rounds until rank 0 dismisses the team. */
void team_follow(struct team *team);
void team_dismiss(struct team *team);

#endif
