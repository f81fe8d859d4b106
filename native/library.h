// PortAudio is loaded at run time, so that the system's build, which has JACK, can be preferred to ours.
#pragma once
#include <portaudio.h>
#include <stdbool.h>
#include <stdint.h>

#define PORTAUDIO_FUNCTIONS(EACH) \
  EACH(Initialize)                \
  EACH(Terminate)                 \
  EACH(GetErrorText)              \
  EACH(GetDeviceCount)            \
  EACH(GetDeviceInfo)             \
  EACH(GetHostApiInfo)            \
  EACH(OpenStream)                \
  EACH(GetStreamInfo)             \
  EACH(StartStream)               \
  EACH(CloseStream)

#define DECLARE(name) __typeof__(Pa_##name) *name;
typedef struct {
  PORTAUDIO_FUNCTIONS(DECLARE)
} PortAudio;
#undef DECLARE

extern PortAudio pa;

// Loads and initialises the first of the libraries that will. Returns null, or what went wrong.
const char *loadPortAudio(char *const *names, int count);
void unloadPortAudio(void);

// PortAudio hides its JACK client, so a second one, with no ports, reads the server's count.
bool openJackClock(void);
uint32_t jackPeriodFrames(void);

// Callback: the server's frame at the start of this cycle.
uint32_t jackCycleFrame(void);
