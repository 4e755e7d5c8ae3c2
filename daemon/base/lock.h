/* HOLD(&mutex) locks it until the end of the scope, once in a scope. HOLD(NULL) locks nothing. */
#ifndef BASE_LOCK_H
#define BASE_LOCK_H

#include "base/attributes.h"

#include <pthread.h>

static inline pthread_mutex_t *lock_take(pthread_mutex_t *mutex)
{
    if (mutex)
        pthread_mutex_lock(mutex);
    return mutex;
}

static inline void lock_give_back(pthread_mutex_t **mutex)
{
    if (*mutex)
        pthread_mutex_unlock(*mutex);
}

#define HOLD(mutex) AUTO(lock_give_back) __attribute__((unused)) pthread_mutex_t *held_lock = lock_take(mutex)

#endif
