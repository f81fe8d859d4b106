#include "rack.h"

#include <stdatomic.h>
#include <string.h>

#include "keys.h"
#include "loop.h"
#include "messages.h"
#include "platform.h"
#include "settings.h"

Rack rack;

static Lock *processing;
static Change *changes;
static Bytes newState;
static float *silence, *discarded;
static Transport lastTransport = {.bpm = 120, .beatsPerBar = 4, .beatUnit = 4};
static bool hasProcessed;

// How many of the strip's channels one copy takes.
static uint32_t widthOf(const Plugin *plugin) {
  return plugin->input.count > plugin->output.count ? plugin->input.count : plugin->output.count;
}

bool rackOpen(const Bytes *state) {
  processing = lockCreate();
  Plugin *first = rack.copies[0] = rack.format->open(&rack.setup, true);
  if (!first) return false;
  uint32_t count = first->input.count == 0 ? 1 : (rack.channelCount + widthOf(first) - 1) / widthOf(first);
  for (rack.copyCount = 1; rack.copyCount < count; rack.copyCount++)
    if (!(rack.copies[rack.copyCount] = rack.format->open(&rack.setup, false))) return false;
  changes = allocate(first->paramCount, sizeof *changes);
  silence = allocate(MOST_CHANNELS * rack.setup.blockFrames, sizeof(float));
  discarded = allocate(MOST_CHANNELS * rack.setup.blockFrames, sizeof(float));
  settingsCreate(first);
  if (rack.setup.isLive) rack.format->save(first, &newState);
  if (state->size > 0 && !rackLoad(state, 0)) return false;
  settingsRead(rack.format, first, false);
  for (uint32_t copy = 0; copy < count; copy++)
    if (!rack.format->activate(rack.copies[copy])) return fail("it refuses to start");
  return rack.isOpen = true;
}

// A plug-in with nothing to keep may refuse even the state that it gave.
static bool hasState(Plugin *plugin, const Bytes *state) {
  Bytes own = {0};
  bool isSame = rack.format->save(plugin, &own) && own.size == state->size &&
                memcmp(own.data, state->data, own.size) == 0;
  bytesFree(&own);
  return isSame;
}

bool rackLoad(const Bytes *state, uint32_t firstCopy) {
  if (state->size == 0) state = &newState;
  if (state->size == 0 || firstCopy >= rack.copyCount) return true;
  bool isLoaded = true;
  rackPause();
  for (uint32_t copy = firstCopy; copy < rack.copyCount; copy++)
    isLoaded &= rack.format->load(rack.copies[copy], state) || hasState(rack.copies[copy], state);
  rackResume();
  return isLoaded || fail("it refuses its saved state");
}

bool rackLoadPreset(const char *id) {
  bool isLoaded = rack.format->loadPreset;
  rackPause();
  for (uint32_t copy = 0; isLoaded && copy < rack.copyCount; copy++)
    isLoaded = rack.format->loadPreset(rack.copies[copy], id);
  rackResume();
  return isLoaded || fail("it has no such preset");
}

void rackServe(void) {
  for (uint32_t copy = 0; copy < rack.copyCount; copy++)
    if (atomic_exchange(&rack.copies[copy]->wantsService, false)) rack.format->serve(rack.copies[copy]);
}

void rackPause(void) {
  lockTake(processing);
}

void rackResume(void) {
  lockRelease(processing);
}

// A single port hears the mean of the channels, and a single channel reaches a stereo pair of ports.
static void feed(const Bus *bus, const float *first, uint32_t count, size_t stride) {
  size_t frames = rack.setup.blockFrames;
  for (uint32_t port = 0; port < bus->count; port++) {
    bool isFed = port < count || (port == 1 && count == 1);
    memcpy(bus->channels[port], isFed ? first + port % count * stride : silence, frames * sizeof(float));
  }
  if (bus->count != 1 || count < 2) return;
  float *mean = bus->channels[0];
  for (uint32_t channel = 1; channel < count; channel++)
    for (size_t frame = 0; frame < frames; frame++) mean[frame] += first[channel * stride + frame];
  for (size_t frame = 0; frame < frames; frame++) mean[frame] /= (float)count;
}

// Only an exponent of all ones carries into the top bit.
static void copyIfFinite(float *target, const float *source, size_t frames) {
  typedef uint32_t Lanes __attribute__((vector_size(16), aligned(4), may_alias));
  Lanes carries = {0}, *to = (void *)target;
  const Lanes *from = (const void *)source;
  for (size_t index = 0; index < frames / 4; index++)
    carries |= ((to[index] = from[index]) & 0x7f800000) + 0x00800000;
  if ((carries[0] | carries[1] | carries[2] | carries[3]) >> 31) endProcess(STATUS_NOT_FINITE);
}

static void processCopy(uint32_t copy, const Signals *signals, Block *block) {
  Plugin *plugin = rack.copies[copy];
  size_t stride = signals->stride;
  uint32_t width = plugin->input.count == 0 ? rack.channelCount : widthOf(plugin), start = copy * width;
  uint32_t count = rack.channelCount - start < width ? rack.channelCount - start : width;
  bool hasOwnKey = signals->keyChannelCount == rack.channelCount;
  feed(&plugin->input, signals->input + start * stride, count, stride);
  feed(&plugin->key, signals->key + (hasOwnKey ? start * stride : 0),
       hasOwnKey ? count : signals->keyChannelCount, stride);
  block->changeCount = settingsTakeForCopy(copy, changes);
  if (!rack.format->process(plugin, block)) endProcess(STATUS_PROCESS_ERROR);
  for (uint32_t channel = 0; channel < count; channel++) {
    size_t offset = (start + channel) * stride;
    // A plug-in with no output, such as a meter, passes its input on.
    const Bus *output = &plugin->output;
    const float *source = output->count ? output->channels[channel % output->count] : signals->input + offset;
    copyIfFinite(signals->output + offset, source, rack.setup.blockFrames);
  }
}

uint32_t rackProcess(const Signals *signals, const Transport *transport, const Midi *midi,
                     uint32_t midiCount) {
  Block block = {*transport, changes, 0, midi, midiCount};
  bool wantsService = false;
  keysFollow(midi, midiCount);
  rackPause();
  for (uint32_t copy = 0; copy < rack.copyCount; copy++) {
    processCopy(copy, signals, &block);
    wantsService |= rack.copies[copy]->wantsService;
  }
  uint32_t latencyFrames = rack.copies[0]->output.count ? rack.copies[0]->latencyFrames : 0;
  lastTransport = *transport;
  hasProcessed = true;
  rackResume();
  // An export waits, so that the work falls between the same two blocks every time.
  if (wantsService && rack.setup.isLive) wakeMainThread();
  if (wantsService && !rack.setup.isLive) runOnMainThread(rackServe);
  return latencyFrames;
}

static void processQuietly(const Midi *midi, uint32_t midiCount) {
  Transport transport = lastTransport;
  transport.isPlaying = 0;
  rackProcess(&(Signals){silence, silence, discarded, 0, rack.setup.blockFrames}, &transport, midi,
              midiCount);
}

void rackProcessSilence(void) {
  processQuietly(NULL, 0);
}

static void resetCopies(void) {
  rackPause();
  for (uint32_t copy = 0; copy < rack.copyCount; copy++) rack.format->reset(rack.copies[copy]);
  hasProcessed = false;
  rackResume();
}

void rackReset(void) {
  static Midi releases[MOST_NOTES];
  // Not every instrument forgets its keys when it is reset.
  uint32_t count = keysRelease(releases);
  if (count > 0) processQuietly(releases, count);
  if (hasProcessed) runOnMainThread(resetCopies);
}
