/* Starting a thread that has work at once. */
#ifndef SGRAND_CLI_THREAD_H
#define SGRAND_CLI_THREAD_H

#include <pthread.h>

/* As pthread_create, but the thread starts on another CPU than the caller's, if it may use one. */
int start_thread(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
