// A PortAudio for what cannot be had here: speakers and a microphone that are two devices, each with its own
// clock. The microphone hears the speakers after the latency that both state. STAND_IN, a list of
// name=number, sets the scene. Each opening and closing is logged in the file STAND_IN_LOG, and the speakers'
// sound goes beside it.
#include <math.h>
#include <portaudio.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SPEAKERS, MICROPHONE, ROOM_FRAMES = 1 << 21, MOST_FRAMES = 4096 };
static const double LATENCY_SECONDS = 0.05, LOSS_SECONDS = 0.0712;

typedef struct {
  int device;
  unsigned long frames;
  PaStreamCallback *callback;
  void *context;
  pthread_t thread;
  _Atomic bool isRunning;
  PaStreamInfo info;
} Stream;

static PaDeviceInfo devices[2] = {{.name = "Speakers", .maxOutputChannels = 2},
                                  {.name = "Microphone \"USB\"", .maxInputChannels = 1}};
static PaHostApiInfo api = {.type = paCoreAudio, .name = "Core Audio", .defaultInputDevice = MICROPHONE};
static Stream streams[2];
static _Atomic float room[ROOM_FRAMES];
static _Atomic double roomStartSeconds;

static double setting(const char *name, double usual) {
  const char *found = strstr(getenv("STAND_IN"), name);
  return found ? atof(found + strlen(name) + 1) : usual;
}

static void note(const char *event, int device) {
  FILE *log = fopen(getenv("STAND_IN_LOG"), "a");
  fprintf(log, "%s %s\n", event, device == SPEAKERS ? "output" : "input");
  fclose(log);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static float heardAt(double seconds) {
  if (setting("toneHz", 0)) return (float)(0.5 * sin(2 * M_PI * setting("toneHz", 0) * seconds));
  double place = (seconds - 2 * LATENCY_SECONDS - roomStartSeconds) * devices[SPEAKERS].defaultSampleRate;
  if (place < 0 || place >= ROOM_FRAMES - 1) return 0;
  long frame = (long)place;
  return room[frame] + (float)(place - (double)frame) * (room[frame + 1] - room[frame]);
}

// Callbacks that the machine holds up are made up for, as from a deep buffer. Only a planned loss is one.
static void *run(void *argument) {
  Stream *stream = argument;
  bool isInput = stream->device == MICROPHONE;
  double rate = stream->info.sampleRate * (1 + (isInput ? 1e-6 * setting("driftPpm", 0) : 0));
  double loseAt = setting(isInput ? "inputLosesAt" : "outputLosesAt", INFINITY);
  double endAt = isInput ? setting("inputEndsAt", INFINITY) : INFINITY;
  double start = now();
  if (!isInput) roomStartSeconds = start;
  float block[2 * MOST_FRAMES];
  for (long frame = 0; stream->isRunning && (double)frame < endAt * rate; frame += (long)stream->frames) {
    if ((double)frame >= loseAt * rate) {
      frame += lround(LOSS_SECONDS * rate);
      loseAt = INFINITY;
    }
    double due = start + (double)frame / rate;
    struct timespec wake = {(time_t)due, (long)(1e9 * (due - floor(due)))};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL);
    for (long index = 0; isInput && index < (long)stream->frames; index++)
      block[index] = heardAt(due + (double)index / rate);
    PaStreamCallbackFlags flags = frame > 0 ? 0 : isInput ? paInputOverflow : paOutputUnderflow;
    stream->callback(isInput ? block : NULL, isInput ? NULL : block, stream->frames,
                     &(PaStreamCallbackTimeInfo){0}, flags, stream->context);
    for (long index = 0; !isInput && index < (long)stream->frames && frame + index < ROOM_FRAMES; index++)
      room[frame + index] = block[2 * index];
  }
  return NULL;
}

PaError Pa_Initialize(void) {
  devices[SPEAKERS].defaultSampleRate = setting("outputRate", 48000);
  devices[MICROPHONE].defaultSampleRate = setting("inputRate", 48000);
  return paNoError;
}

PaError Pa_Terminate(void) {
  char path[1024];
  snprintf(path, sizeof path, "%s.f32", getenv("STAND_IN_LOG"));
  FILE *file = fopen(path, "w");
  if (!file) return paInternalError;
  for (int frame = 0; frame < ROOM_FRAMES / 4; frame++) fwrite(&(float){room[frame]}, sizeof(float), 1, file);
  fclose(file);
  note("end", SPEAKERS);
  return paNoError;
}

const char *Pa_GetErrorText(PaError error) {
  return error == paInvalidSampleRate ? "Invalid sample rate" : "Device unavailable";
}

PaDeviceIndex Pa_GetDeviceCount(void) {
  return 2;
}

const PaDeviceInfo *Pa_GetDeviceInfo(PaDeviceIndex device) {
  return &devices[device];
}

const PaHostApiInfo *Pa_GetHostApiInfo(PaHostApiIndex index) {
  return index == 0 ? &api : NULL;
}

// As in WASAPI's shared mode, a device opens only at its own rate.
PaError Pa_OpenStream(PaStream **opened, const PaStreamParameters *input, const PaStreamParameters *output,
                      double sampleRate, unsigned long frames, PaStreamFlags flags,
                      PaStreamCallback *callback, void *context) {
  if (flags || (input && output)) return paBadIODeviceCombination;
  int device = (input ? input : output)->device;
  if (input && now() - roomStartSeconds < setting("inputBusyFor", 0)) return paDeviceUnavailable;
  if (sampleRate != devices[device].defaultSampleRate) return paInvalidSampleRate;
  PaStreamInfo info = {1, input ? LATENCY_SECONDS : 0, output ? LATENCY_SECONDS : 0, sampleRate};
  streams[device] = (Stream){device, frames, callback, context, .isRunning = true, .info = info};
  *opened = &streams[device];
  note("open", device);
  return paNoError;
}

const PaStreamInfo *Pa_GetStreamInfo(PaStream *stream) {
  return &((Stream *)stream)->info;
}

PaError Pa_StartStream(PaStream *stream) {
  return pthread_create(&((Stream *)stream)->thread, NULL, run, stream) ? paInternalError : paNoError;
}

PaError Pa_CloseStream(PaStream *opened) {
  Stream *stream = opened;
  stream->isRunning = false;
  pthread_join(stream->thread, NULL);
  note("close", stream->device);
  return paNoError;
}
