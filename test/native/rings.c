// Two threads on each of the driver's rings, for the sanitisers to watch. Every value says where it belongs.
#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "bridge.h"
#include "monitor.h"
#include "playout.h"

enum { PACKETS = 5000, MOST = 61, FRAMES = 64000, BLOCK = 64 };

static Ring ring;
static Playout playout = {.channels = 2};
static _Atomic int64_t queuedFrame, crossedFrame, takenFrame;

static void *writeBytes(void *unused) {
  unsigned seed = 1;
  for (int packet = 0; packet < PACKETS; packet++) {
    uint8_t body[MOST], size = (uint8_t)(rand_r(&seed) % MOST);
    for (int index = 0; index < size; index++) body[index] = (uint8_t)(packet + index);
    while (!ringWrite(&ring, &size, 1, body, size)) usleep(20);
  }
  return unused;
}

static void readBytes(void) {
  for (int packet = 0; packet < PACKETS; packet++) {
    uint8_t body[MOST], size;
    while (!ringPeek(&ring, 0, &size, 1)) usleep(20);
    bool isWhole = ringPeek(&ring, 1, body, size);
    assert(isWhole);
    for (int index = 0; index < size; index++) assert(body[index] == (uint8_t)(packet + index));
    ringSkip(&ring, 1u + size);
  }
}

// Every third stretch of 1,000 frames is never written.
static bool isWritten(int64_t frame) {
  return frame / 1000 % 3 != 2;
}

static void *writeOutput(void *unused) {
  unsigned seed = 2;
  for (int64_t frame = 0; frame < FRAMES; queuedFrame = frame) {
    float samples[2 * MOST];
    int64_t count = 1 + rand_r(&seed) % MOST;
    if (count > 1000 - frame % 1000) count = 1000 - frame % 1000;
    for (int64_t index = 0; index < 2 * count; index++) samples[index] = (float)(2 * frame + index + 1);
    Stamp stamp = {(double)frame, (double)count};
    while (isWritten(frame) && !ringWrite(&playout.ring, &stamp, sizeof stamp, samples, 8 * (size_t)count))
      usleep(20);
    frame += count;
  }
  return unused;
}

// It jumps over every seventh block, whose frames must then be counted as late.
static void readOutput(void) {
  int64_t unplayed = 0, late = 0;
  for (int64_t frame = 0; frame < FRAMES; frame += BLOCK) {
    float samples[2 * BLOCK];
    while (queuedFrame < frame + BLOCK) usleep(20);
    bool isJumped = frame / BLOCK % 7 == 3;
    if (!isJumped) late += playoutRead(&playout, frame, samples, BLOCK);
    for (int64_t index = 0; index < 2 * BLOCK; index++) {
      if (isJumped) unplayed += index % 2 && isWritten(frame + index / 2);
      if (!isJumped)
        assert(samples[index] == (isWritten(frame + index / 2) ? (float)(2 * frame + index + 1) : 0));
    }
  }
  assert(late > 0 && late == unplayed);
}

// A ramp at 44.1 kHz, whose value is its time in seconds.
static void *writeInput(void *unused) {
  for (int64_t frame = 0; frame * 48000 / 44100 < FRAMES; crossedFrame = frame += BLOCK) {
    float samples[BLOCK];
    for (int64_t index = 0; index < BLOCK; index++) samples[index] = (float)(frame + index) / 44100;
    while (frame * 48000 / 44100 > takenFrame + 2000) usleep(20);
    bridgePut(&(Crossing){frame, BLOCK, 1, 44100, 0, 0.001}, samples);
    if (frame % (64 * BLOCK) == 0) monitorSetRoutes(&(Route){0, 1, 0.5f}, 1);
  }
  return unused;
}

static void readInput(void) {
  for (int64_t frame = 0; frame < FRAMES; takenFrame = frame += BLOCK) {
    while (crossedFrame <= frame * 44100 / 48000) usleep(20);
    int channels;
    float output[2 * BLOCK] = {0};
    const float *input = bridgeTake((double)frame / 48000, 48000, BLOCK, &channels);
    monitorMix(input, channels, output, 2, BLOCK, 48000);
    double delayed = (double)(frame - BLOCK) / 48000 - 0.001;
    if (frame > FRAMES - 10 * BLOCK) assert(output[0] == 0 && fabs(2 * output[1] - delayed) < 1e-5);
  }
}

static void together(void *(*writer)(void *), void (*reader)(void)) {
  pthread_t thread;
  pthread_create(&thread, NULL, writer, NULL);
  reader();
  pthread_join(thread, NULL);
}

int main(void) {
  if (!ringAllocate(&ring, 1021) || !ringAllocate(&playout.ring, 8191) || !bridgeAllocate(BLOCK)) return 1;
  together(writeBytes, readBytes);
  together(writeOutput, readOutput);
  together(writeInput, readInput);
}
