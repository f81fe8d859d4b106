// The main thread's loop, with the timers and descriptors that plug-ins have asked it to watch.
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { MOST_WATCHES = 64 };

// `handle` is the watch's own for a timer, and otherwise the descriptor.
typedef void (*Callback)(void *owner, int handle);

// Each gives the watch's handle, or -1 if there are too many.
int loopAddTimer(uint32_t periodMs, Callback callback, void *owner);
int loopAddDescriptor(int descriptor, Callback callback, void *owner);

// Removes the owner's watches that have this callback, and this handle unless it is -1.
void loopRemove(Callback callback, const void *owner, int handle);

// Waits for something to do, for at most `mostMs` unless that is -1, and calls what is due.
void loopTurn(int mostMs);

bool isMainThread(void);
void claimMainThread(void);

// From the audio thread: has the main thread do some work, and waits for it.
void runOnMainThread(void (*work)(void));
