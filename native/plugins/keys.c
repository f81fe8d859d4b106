#include "keys.h"

enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROLLER = 0xb0, BEND = 0xe0, SUSTAIN = 64, ALL_SOUND_OFF = 120 };

static bool isDown[16][128], isUsed[16];

void keysFollow(const Midi *midi, uint32_t count) {
  for (const Midi *message = midi; count > 0; message++, count--) {
    int kind = message->bytes[0] & 0xf0, channel = message->bytes[0] & 15;
    if (kind == NOTE_ON || kind == NOTE_OFF)
      isDown[channel][message->bytes[1] & 127] = kind == NOTE_ON && message->bytes[2] > 0;
    isUsed[channel] = true;
  }
}

uint32_t keysRelease(Midi *midi) {
  uint32_t count = 0;
  for (uint8_t channel = 0; channel < 16; channel++) {
    if (!isUsed[channel] || count + 128 + 3 > MOST_NOTES) continue;
    for (uint8_t key = 0; key < 128; key++)
      if (isDown[channel][key]) midi[count++] = (Midi){0, {NOTE_OFF | channel, key, 64}};
    midi[count++] = (Midi){0, {CONTROLLER | channel, SUSTAIN, 0}};
    midi[count++] = (Midi){0, {BEND | channel, 0, 64}};
    midi[count++] = (Midi){0, {CONTROLLER | channel, ALL_SOUND_OFF, 0}};
  }
  return count;
}
