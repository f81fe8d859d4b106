#pragma once
#include "bytes.h"

// A command is a row of pieces: its name, and then its texts, bytes and doubles. Each gets one reply or
// refusal.
void obey(const Bytes *command);
