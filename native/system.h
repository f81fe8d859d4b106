// What differs between Windows and the rest.
#pragma once
#include <stdbool.h>
#include <stddef.h>

// Listens at a socket's path or a pipe's name until the engine connects, or for 20 seconds.
bool acceptEngine(const char *address);

// Each blocks until it is done, and returns false once the engine has gone. One thread may use each.
bool receiveBytes(void *target, size_t bytes);
bool sendBytes(const void *source, size_t bytes);

// Wakes one thread. Ringing never waits, and is remembered if nobody is waiting yet.
typedef struct Bell Bell;
Bell *bellCreate(void);
void bellRing(Bell *bell);
void bellWait(Bell *bell);

bool startThread(void (*run)(void));

// For the calling thread, where the system leaves that to the program. A refusal is no failure.
void askForRealTime(int priority);

double clockSeconds(void);
void sleepBriefly(void);

void *libraryOpen(const char *name);

// Null if it is not there. Cast it to its own type.
typedef void (*Function)(void);
Function libraryFind(void *library, const char *name);
