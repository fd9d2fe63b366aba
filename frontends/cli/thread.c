/* Linux often starts a thread on its parent's CPU, where one of the two then waits some
 * milliseconds beside an idle core. So the thread is kept from that CPU, just while it starts. */
#include "thread.h"

#include <sched.h>
#include <stdbool.h>

static bool start_elsewhere(pthread_t *thread, void *(*run)(void *), void *argument)
{
#ifdef __GLIBC__
    const int own = sched_getcpu();
    cpu_set_t allowed;
    pthread_attr_t attributes;
    if (own < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 ||
        pthread_attr_init(&attributes) != 0) {
        return false;
    }
    cpu_set_t others = allowed;
    CPU_CLR((size_t)own, &others);
    const bool started = CPU_COUNT(&others) > 0 &&
                         pthread_attr_setaffinity_np(&attributes, sizeof others, &others) == 0 &&
                         pthread_create(thread, &attributes, run, argument) == 0;
    if (started) {
        (void)pthread_setaffinity_np(*thread, sizeof allowed, &allowed);
    }
    pthread_attr_destroy(&attributes);
    return started;
#else
    (void)thread, (void)run, (void)argument;
    return false;
#endif
}

int start_thread(pthread_t *thread, void *(*run)(void *), void *argument)
{
    return start_elsewhere(thread, run, argument) ? 0 : pthread_create(thread, NULL, run, argument);
}
