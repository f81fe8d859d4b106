#include "audio.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "messages.h"
#include "platform.h"
#include "rack.h"
#include "settings.h"

// The guard counts its own turns and not the time, so that a suspended machine is no hang.
enum { TURN_MS = 20, RESTING_TURN_MS = 250, PULSE_MS = 500, IDLE_AFTER_MS = 200 };
enum { LATE_MS = 40, LATE_AFTER_RESET_MS = 500, LIVE_HANG_MS = 3000, EXPORT_HANG_MS = 10000 };

// While it is COVERED the guard has the channel. RETURNED is the audio thread asking for it back.
enum { WAITING, ANSWERING, IDLING, COVERED, RETURNED };

typedef struct {
  Request head;
  Bytes body, reply;
} Exchange;

static _Atomic int phase = WAITING;
static _Atomic uint32_t blockSerial, lateCount, answeredBlocks;
static _Atomic bool isResetting, keepsRunning;
// What the guard has heard in the audio thread's place. Only the thread that has the channel touches these.
static Midi midi[MOST_NOTES];
static uint32_t missedMidiCount;
static bool hasMissedReset;

void flushDenormals(void) {
#if defined(__SSE2__)
  _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  __asm__ volatile("msr fpcr, %0" : : "r"(control | 1u << 24));
#endif
}

static size_t replyBytes(uint32_t blockCount) {
  return blockCount * (sizeof(int32_t) + rack.channelCount * rack.setup.blockFrames * sizeof(float));
}

static const Event *eventsOf(const Exchange *exchange) {
  return (const Event *)(const void *)(exchange->body.data + exchange->body.size) - exchange->head.eventCount;
}

static Midi midiOf(const Event *event, uint32_t frame) {
  uint32_t bytes = (uint32_t)event->value;
  return (Midi){frame, {(uint8_t)bytes, (uint8_t)(bytes >> 8), (uint8_t)(bytes >> 16)}};
}

static void receive(Exchange *exchange) {
  const Request *head = &exchange->head;
  if (!channelRead(&exchange->head, sizeof *head)) endProcess(0);
  size_t samples = (size_t)(rack.channelCount + head->keyChannelCount) * rack.setup.blockFrames;
  size_t size =
      head->blockCount * (sizeof(Transport) + samples * sizeof(float)) + head->eventCount * sizeof(Event);
  bytesReserve(&exchange->body, size);
  bytesReserve(&exchange->reply, replyBytes(head->blockCount));
  if (!channelRead(exchange->body.data, exchange->body.size = size)) endProcess(0);
}

static void process(const Exchange *exchange, const Midi *missed, uint32_t midiCount) {
  static Midi notes[MOST_NOTES];
  const Request *head = &exchange->head;
  const Transport *transports = (const void *)exchange->body.data;
  const Event *events = eventsOf(exchange);
  int32_t *latencies = (void *)exchange->reply.data;
  uint32_t frames = rack.setup.blockFrames;
  size_t stride = (size_t)head->blockCount * frames;
  memcpy(notes, missed, midiCount * sizeof *notes);
  for (uint32_t block = 0, start = 0; block < head->blockCount; block++, start += frames, midiCount = 0) {
    for (const Event *event = events; event < events + head->eventCount; event++) {
      if (event->frame / frames != block) continue;
      if (event->param != MIDI_EVENT) settingsGive((uint32_t)event->param, event->value);
      if (event->param == MIDI_EVENT && midiCount < MOST_NOTES)
        notes[midiCount++] = midiOf(event, event->frame - start);
    }
    settingsYieldToEngine();
    const float *input = (const float *)(const void *)(transports + head->blockCount) + start;
    float *output = (float *)(void *)(latencies + head->blockCount) + start;
    Signals signals = {input, input + rack.channelCount * stride, output, head->keyChannelCount, stride};
    latencies[block] = (int32_t)(rackProcess(&signals, &transports[block], notes, midiCount) & INT32_MAX);
    blockSerial++;
  }
}

// False if the guard has answered meanwhile.
static bool finish(int from) {
  if (atomic_compare_exchange_strong(&phase, &from, WAITING)) return true;
  phase = RETURNED;
  while (phase != WAITING) sleepMs(1);
  return false;
}

static void idleUntilRequest(void) {
  for (int quietMs = 0; !channelWait(keepsRunning ? TURN_MS : IDLE_AFTER_MS);) {
    if (quietMs < IDLE_AFTER_MS) quietMs += TURN_MS;
    if (quietMs < IDLE_AFTER_MS || !keepsRunning) continue;
    blockSerial++;
    phase = IDLING;
    rackProcessSilence();
    finish(IDLING);
  }
}

static void serve(void) {
  static Exchange exchange;
  static Midi missed[MOST_NOTES];
  flushDenormals();
  channelAccept();
  for (;;) {
    if (rack.setup.isLive) idleUntilRequest();
    receive(&exchange);
    uint32_t midiCount = exchange.head.isReset ? 0 : missedMidiCount;
    memcpy(missed, midi, midiCount * sizeof *midi);
    isResetting = exchange.head.isReset || hasMissedReset;
    missedMidiCount = hasMissedReset = 0;
    answeredBlocks = exchange.head.blockCount;
    blockSerial++;
    phase = ANSWERING;
    if (isResetting) rackReset();
    process(&exchange, missed, midiCount);
    if (finish(ANSWERING)) channelWrite(exchange.reply.data, replyBytes(exchange.head.blockCount));
  }
}

static void answerLate(Bytes *reply, uint32_t blockCount) {
  bytesReserve(reply, replyBytes(blockCount));
  for (uint32_t block = 0; block < blockCount; block++) ((int32_t *)(void *)reply->data)[block] = LATE_BLOCK;
  channelWrite(reply->data, replyBytes(blockCount));
  lateCount++;
}

// Keeps what must not be lost: values, and all MIDI but the starts of notes.
static void keepEvents(const Exchange *exchange) {
  const Event *events = eventsOf(exchange);
  hasMissedReset |= exchange->head.isReset;
  for (uint32_t index = 0; index < exchange->head.eventCount; index++) {
    if (events[index].param != MIDI_EVENT) {
      settingsGive((uint32_t)events[index].param, events[index].value);
      continue;
    }
    Midi message = midiOf(&events[index], 0);
    bool isStart = message.bytes[0] >> 4 == 9 && message.bytes[2] > 0;
    if (!isStart && missedMidiCount < MOST_NOTES) midi[missedMidiCount++] = message;
  }
}

// Answers for a plug-in that is late, so that the engine never waits long, until it returns or has hung.
static void cover(int from) {
  static Exchange exchange;
  if (!atomic_compare_exchange_strong(&phase, &from, COVERED)) return;
  if (from == ANSWERING) answerLate(&exchange.reply, answeredBlocks);
  double lastSeconds = clockSeconds(), waitedMs = 0;
  while (phase == COVERED) {
    if (channelWait(2)) {
      receive(&exchange);
      keepEvents(&exchange);
      answerLate(&exchange.reply, exchange.head.blockCount);
    }
    double now = clockSeconds(), ms = 1000 * (now - lastSeconds);
    lastSeconds = now;
    waitedMs += fmin(ms, (double)TURN_MS);
    if (waitedMs > (double)LIVE_HANG_MS) endProcess(STATUS_HUNG);
  }
  phase = WAITING;
  wakeMainThread();
}

static void guard(void) {
  bool isLive = rack.setup.isLive;
  uint32_t seenSerial = 0;
  for (int busyMs = 0, stillMs = 0, pulseMs = 0;;) {
    int turnMs = isLive && stillMs < PULSE_MS ? TURN_MS : RESTING_TURN_MS;
    sleepMs(turnMs);
    if (isLive && (pulseMs += turnMs) >= PULSE_MS) writePulse(), pulseMs = 0;
    int seenPhase = phase;
    bool hasMoved = blockSerial != seenSerial;
    seenSerial = blockSerial;
    stillMs = hasMoved ? 0 : stillMs < PULSE_MS ? stillMs + turnMs : stillMs;
    busyMs = hasMoved || seenPhase == WAITING ? 0 : busyMs + turnMs;
    if (!isLive && busyMs >= EXPORT_HANG_MS) endProcess(STATUS_HUNG);
    if (isLive && busyMs >= (isResetting ? LATE_AFTER_RESET_MS : LATE_MS)) cover(seenPhase), busyMs = 0;
  }
}

bool audioStart(const char *address) {
  if (!channelCreate(address)) return fail("the pipe for its audio cannot be made");
  return (startThread(serve) && startThread(guard)) || fail("no thread can be started for it");
}

void audioKeepRunning(bool isOn) {
  keepsRunning = isOn;
}

uint32_t audioLateCount(void) {
  return lateCount;
}
