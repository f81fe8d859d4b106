#include "stream.h"

#include "bridge.h"
#include "counter.h"
#include "library.h"
#include "monitor.h"
#include "outbox.h"
#include "playout.h"
#include "system.h"

enum { CALLBACK_PRIORITY = 20 };
static const double BUFFERED_BLOCKS = 2, QUEUED_SECONDS = 3;

typedef struct {
  PaStream *handle;
  int number, inputChannels, outputChannels;
  double slackSeconds;
  Counter counter;
} Stream;

static Stream streams[STREAM_COUNT];
static Playout playout;
static _Atomic bool hasOutput;

static uint32_t play(const Stream *stream, const float *input, float *output, int frames) {
  const Counter *counter = &stream->counter;
  uint32_t lateFrames = playoutRead(&playout, counter->frame, output, frames);
  int inputChannels = stream->inputChannels;
  if (!input && counter->isSteady) {
    double dueSeconds = counter->originSeconds + (double)counter->frame / counter->sampleRate;
    input = bridgeTake(dueSeconds, counter->sampleRate, frames, &inputChannels);
  }
  monitorMix(input, inputChannels, output, stream->outputChannels, frames, counter->sampleRate);
  return lateFrames;
}

// It never waits, locks or allocates.
static int onBlock(const void *input, void *output, unsigned long frames,
                   const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags, void *context) {
  (void)flags;
  Stream *stream = context;
  Counter *counter = &stream->counter;
  if (counter->frame == 0) askForRealTime(CALLBACK_PRIORITY);
  if (counter->hasServer) countByServer(counter, jackCycleFrame());
  countByClock(counter, clockSeconds());
  Block block = {.frame = (double)counter->frame,
                 .originSeconds = counter->originSeconds,
                 .inputLatencySeconds = input ? time->currentTime - time->inputBufferAdcTime : 0,
                 .outputLatencySeconds = output ? time->outputBufferDacTime - time->currentTime : 0,
                 .frames = (uint32_t)frames,
                 .lateFrames = output ? play(stream, input, output, (int)frames) : 0};
  if (counter->isSteady && stream->number == SECOND_STREAM) {
    bridgePut(&(Crossing){counter->frame, (int)frames, stream->inputChannels, counter->sampleRate,
                          counter->originSeconds, stream->slackSeconds},
              input);
  }
  if (counter->isSteady)
    postBlock(stream->number, &block, input, sizeof(float) * frames * (size_t)stream->inputChannels);
  counter->frame += (int64_t)frames;
  return paContinue;
}

static bool allocateFor(const Stream *stream, const OpenCommand *command) {
  if (!outboxReserve(stream->number, (size_t)command->backlogBytes)) return false;
  if (stream->outputChannels == 0 || hasOutput) return true;
  // The stamps take room too, which two more channels cover for writes of two frames and up.
  size_t samples = (size_t)(QUEUED_SECONDS * command->sampleRate) * (size_t)(stream->outputChannels + 2);
  return bridgeAllocate((int)command->blockFrames) && ringAllocate(&playout.ring, sizeof(float) * samples);
}

static PaError start(Stream *stream, const OpenCommand *command) {
  const PaDeviceInfo *device = pa.GetDeviceInfo(
      (PaDeviceIndex)(stream->outputChannels ? command->outputDevice : command->inputDevice));
  if (!device) return paInvalidDevice;
  if (stream->inputChannels > MAX_CHANNELS || stream->outputChannels > MAX_CHANNELS)
    return paInvalidChannelCount;
  // On JACK a block is the server's period: any other size would only add a buffer.
  bool isOnJack = pa.GetHostApiInfo(device->hostApi)->type == paJACK && openJackClock();
  double blockFrames = isOnJack ? jackPeriodFrames() : command->blockFrames;
  stream->counter = counterCreate(command->sampleRate, blockFrames, isOnJack);

  PaStreamParameters input = {.device = (PaDeviceIndex)command->inputDevice,
                              .channelCount = stream->inputChannels,
                              .sampleFormat = paFloat32,
                              .suggestedLatency = BUFFERED_BLOCKS * blockFrames / command->sampleRate};
  PaStreamParameters output = input;
  output.device = (PaDeviceIndex)command->outputDevice;
  output.channelCount = stream->outputChannels;
  unsigned long framesPerBuffer = isOnJack ? paFramesPerBufferUnspecified : (unsigned long)blockFrames;
  PaError error =
      pa.OpenStream(&stream->handle, input.channelCount ? &input : NULL, output.channelCount ? &output : NULL,
                    command->sampleRate, framesPerBuffer, paNoFlag, onBlock, stream);
  if (error != paNoError) {
    stream->handle = NULL;
    return error;
  }
  if (!allocateFor(stream, command)) return paInsufficientMemory;
  if (stream->outputChannels > 0) {
    playout.channels = stream->outputChannels;
    hasOutput = true;
  }

  const PaStreamInfo *info = pa.GetStreamInfo(stream->handle);
  say("{\"type\":\"opened\",\"stream\":%d,\"blockFrames\":%.0f,", stream->number, blockFrames);
  say("\"inputLatencySeconds\":%.9f,\"outputLatencySeconds\":%.9f}", info->inputLatency, info->outputLatency);
  postMessage();
  return pa.StartStream(stream->handle);
}

void streamOpen(const OpenCommand *command) {
  int number = (int)command->stream == MAIN_STREAM ? MAIN_STREAM : SECOND_STREAM;
  streamClose(number);
  streams[number] = (Stream){.number = number,
                             .inputChannels = (int)command->inputChannels,
                             .outputChannels = (int)command->outputChannels,
                             .slackSeconds = command->slackSeconds};
  PaError error = start(&streams[number], command);
  if (error == paNoError) return;
  streamClose(number);
  say("{\"type\":\"refused\",\"stream\":%d,\"problem\":", number);
  sayQuoted(pa.GetErrorText(error));
  say("}");
  postMessage();
}

void streamClose(int number) {
  if (streams[number].handle) pa.CloseStream(streams[number].handle);
  streams[number].handle = NULL;
}

void streamQueueOutput(const void *packet, size_t bytes) {
  while (hasOutput && !ringWrite(&playout.ring, packet, bytes, NULL, 0)) sleepBriefly();
}
