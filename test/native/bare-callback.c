// The floor that the product is compared with: bare-callback DEVICE RATE BLOCK
// Each frame of output names itself. Over a loopback it counts what comes back, until its standard input
// closes.
#include <portaudio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

PaError PaJack_SetClientName(const char *name);

// As many as a float can tell apart. No name is 0, which is silence.
enum { NAMES = 1 << 23 };

static long frame, roundTripFrames = -1, lostFrames, overruns;

static int onBlock(const void *input, void *output, unsigned long frames,
                   const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags, void *context) {
  (void)time, (void)context;
  if (roundTripFrames >= 0 && flags & (paInputOverflow | paOutputUnderflow)) overruns++;
  for (unsigned long index = 0; index < frames; index++, frame++) {
    long heard = (long)(((const float *)input)[2 * index] * NAMES);
    long delay = (frame - (heard - 1)) % NAMES;
    if (roundTripFrames < 0 && heard > 0) roundTripFrames = delay;
    if (roundTripFrames >= 0 && (heard == 0 || delay != roundTripFrames)) lostFrames++;
    float *pair = (float *)output + 2 * index;
    pair[0] = pair[1] = (float)(frame % NAMES + 1) / NAMES;
  }
  return paContinue;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  double sampleRate = atof(argv[2]);
  unsigned long blockFrames = strtoul(argv[3], NULL, 10);
  PaJack_SetClientName("Bare");
  Pa_Initialize();
  PaStreamParameters side = {
      .channelCount = 2, .sampleFormat = paFloat32, .suggestedLatency = 2 * (double)blockFrames / sampleRate};
  while (side.device < Pa_GetDeviceCount() && strcmp(Pa_GetDeviceInfo(side.device)->name, argv[1]) != 0)
    side.device++;
  PaStream *stream;
  PaError error = Pa_OpenStream(&stream, &side, &side, sampleRate, blockFrames, paNoFlag, onBlock, NULL);
  if (error == paNoError) error = Pa_StartStream(stream);
  puts(error == paNoError ? "ready" : Pa_GetErrorText(error));
  fflush(stdout);
  if (error != paNoError) return 1;
  while (getchar() != EOF) continue;
  Pa_AbortStream(stream);
  printf("{\"frames\":%ld,\"roundTripFrames\":%ld,\"lostFrames\":%ld,\"overruns\":%ld}\n", frame,
         roundTripFrames, lostFrames, overruns);
  Pa_Terminate();
}
