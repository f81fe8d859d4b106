// What differs between Windows and the rest, beyond what the sound driver needs too.
#pragma once
#include "../system.h"

// Keeps the standard streams for the three functions below, so that what a plug-in prints or reads goes
// nowhere.
void platformStart(void);
bool readCommandBytes(void *target, size_t bytes);
void writeMessageBytes(const void *source, size_t bytes);
// Shows the engine that the process has not been stopped. Any thread.
void writePulse(void);

// At once, with no plug-in's destructor given the chance to hang.
_Noreturn void endProcess(int status);

#ifdef __linux__
// Does the work in a copy of this process. If that ends badly, this one ends in the same way.
bool workApart(void (*work)(void));
#endif

// The way that audio comes and goes: two FIFOs in a folder, or a named pipe.
bool channelCreate(const char *address);
void channelAccept(void);
bool channelWait(int ms);
bool channelRead(void *target, size_t bytes);
bool channelWrite(const void *source, size_t bytes);

typedef struct Lock Lock;
Lock *lockCreate(void);
void lockTake(Lock *lock);
void lockRelease(Lock *lock);

void sleepMs(int ms);

// Waits until `wakeMainThread` is called, a window has news or a descriptor is readable. It marks those that
// are.
void waitOnMainThread(int ms, const int *descriptors, bool *areReady, size_t count);
void wakeMainThread(void);

// The path is UTF-8. Null if it cannot be loaded, with the reason given to `fail`.
void *moduleOpen(const char *path);
