// A plug-in's state on its way to the session and back, with the files that it names.
#pragma once
#include "bytes.h"

// A state holds a short name for each file, and the session keeps a copy under that name.
void stateKnowFile(const char *name, const char *path);
const char *stateNameOf(const char *path);
const char *statePathOf(const char *name);

// Asks the plug-in for its state, and says whether that differs from the last time.
bool stateTake(void);

// The state that was taken last, its files, and every value.
void sayState(void);

// Gives that state to the other copies.
void stateShare(void);
