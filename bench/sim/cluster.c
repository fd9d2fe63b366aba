#include "sim/cluster.h"

#include "sim/failure.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t cluster_default_threads(const struct cluster *cluster)
{
    long cpus = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        cpus = CPU_COUNT(&allowed);
    }
#endif
    return cluster->joined || cpus < 1 ? 1 : (size_t)cpus;
}

#ifdef SIM_MPI

#include <mpi.h>

const bool cluster_has_mpi = true;

/* Without a launcher MPI_Init would start a daemon, take its time and perhaps fail. */
bool cluster_join(struct cluster *cluster, sgrand_error *error)
{
    *cluster = (struct cluster){.size = 1};
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK") && !getenv("PMI_RANK")) {
        return true;
    }
    int threading = 0;
    int rank = 0;
    int size = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS) {
        return FAIL(error, SGRAND_ERROR_IO, "MPI did not start");
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    *cluster = (struct cluster){.rank = rank, .size = size, .joined = true};
    return true;
}

void cluster_leave(const struct cluster *cluster)
{
    if (cluster->joined) {
        MPI_Finalize();
    }
}

void cluster_sum(const struct cluster *cluster, uint64_t *values, size_t count)
{
    if (cluster->joined) {
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    }
}

#else

const bool cluster_has_mpi = false;

static bool names_several(const char *variable)
{
    const char *size = getenv(variable);
    return size && strcmp(size, "1") != 0;
}

/* Each copy would simulate the same frames and write the same files. */
bool cluster_join(struct cluster *cluster, sgrand_error *error)
{
    *cluster = (struct cluster){.size = 1};
    return !(names_several("OMPI_COMM_WORLD_SIZE") || names_several("PMI_SIZE")) ||
           FAIL(error, SGRAND_ERROR_UNSUPPORTED,
                "this build has no MPI: install libopenmpi-dev and build again, or use --threads");
}

void cluster_leave(const struct cluster *cluster)
{
    (void)cluster;
}

void cluster_sum(const struct cluster *cluster, uint64_t *values, size_t count)
{
    (void)cluster;
    (void)values;
    (void)count;
}

#endif
