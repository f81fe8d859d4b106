// What all of the host's objects share, and the texts that they pass.
#include <string.h>

#include "vst3.h"

uint32_t keepObject(void *self) {
  (void)self;
  return 1;
}

bool isId(const uint8_t *id, const uint8_t *other) {
  return memcmp(id, other, sizeof(Uid)) == 0;
}

Result offerIf(bool isOffered, void *object, void **found) {
  *found = isOffered ? object : NULL;
  if (isOffered) CALL((Unknown *)object, retain);
  return isOffered ? VST_OK : VST_NO_INTERFACE;
}

Result offerNothing(void *self, const uint8_t *id, void **found) {
  return offerIf(isId(id, UNKNOWN_ID), self, found);
}

void toUtf8(const uint16_t *text, char target[TEXT_BYTES]) {
  static const uint8_t LEADS[] = {0, 0xc0, 0xe0, 0xf0};
  size_t size = 0;
  for (size_t index = 0; index < 127 && text[index] && size + 5 < TEXT_BYTES; index++) {
    uint32_t point = text[index];
    if (point >> 10 == 0x36 && text[index + 1] >> 10 == 0x37)
      point = 0x10000 + ((point & 0x3ff) << 10 | (text[++index] & 0x3ffu));
    int followers = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    target[size++] = (char)(LEADS[followers] | point >> 6 * followers);
    while (followers-- > 0) target[size++] = (char)(0x80 | (point >> 6 * followers & 0x3f));
  }
  target[size] = '\0';
}

void toUtf16(const char *text, Text128 target) {
  size_t size = 0;
  for (const uint8_t *byte = (const uint8_t *)text; *byte && size < 126;) {
    int followers = (*byte >= 0xc0) + (*byte >= 0xe0) + (*byte >= 0xf0);
    uint32_t point = *byte++ & (followers ? 0x3fu >> followers : 0x7f);
    for (; followers > 0 && *byte; followers--) point = point << 6 | (*byte++ & 0x3fu);
    if (point >= 0x10000) target[size++] = (uint16_t)(0xd800 | (point - 0x10000) >> 10);
    target[size++] = (uint16_t)(point >= 0x10000 ? 0xdc00 | (point & 0x3ff) : point);
  }
  target[size] = 0;
}
