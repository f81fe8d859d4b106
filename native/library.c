#include "library.h"

#include "system.h"

enum { JACK_NO_START_SERVER = 1 };

typedef uint32_t (*JackQuery)(void *client);

PortAudio pa;
static void *library, *jackClient;
static JackQuery lastFrameTime, bufferSize;

const char *loadPortAudio(char *const *names, int count) {
  for (int index = 0; index < count && !library; index++) library = libraryOpen(names[index]);
  if (!library) return "its library is missing, or needs one that is";
#define FIND(name)                                                  \
  pa.name = (__typeof__(pa.name))libraryFind(library, "Pa_" #name); \
  if (!pa.name) return "its library lacks Pa_" #name;
  PORTAUDIO_FUNCTIONS(FIND)
#undef FIND
  PaError (*nameClient)(const char *) =
      (PaError(*)(const char *))libraryFind(library, "PaJack_SetClientName");
  if (nameClient) nameClient("Wavedesk");
  PaError error = pa.Initialize();
  return error == paNoError ? NULL : pa.GetErrorText(error);
}

void unloadPortAudio(void) {
  pa.Terminate();
  if (jackClient) ((int (*)(void *))libraryFind(library, "jack_client_close"))(jackClient);
}

bool openJackClock(void) {
  typedef void *(*JackOpen)(const char *name, int options, int *status, ...);
  // They are found through PortAudio, among the libraries that it needs.
  JackOpen openClient = (JackOpen)libraryFind(library, "jack_client_open");
  lastFrameTime = (JackQuery)libraryFind(library, "jack_last_frame_time");
  bufferSize = (JackQuery)libraryFind(library, "jack_get_buffer_size");
  static int status;
  if (!jackClient && openClient && lastFrameTime && bufferSize)
    jackClient = openClient("Wavedesk clock", JACK_NO_START_SERVER, &status);
  return jackClient != NULL;
}

uint32_t jackPeriodFrames(void) {
  return bufferSize(jackClient);
}

uint32_t jackCycleFrame(void) {
  return lastFrameTime(jackClient);
}
