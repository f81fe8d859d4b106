// Which keys and pedals a plug-in has been told are down. For the audio thread.
#pragma once
#include "plugin.h"

void keysFollow(const Midi *midi, uint32_t count);

// Writes at most MOST_NOTES messages that let go of everything, and returns their count.
uint32_t keysRelease(Midi *midi);
