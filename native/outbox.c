#include "outbox.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "ring.h"
#include "system.h"

enum { MESSAGE_BYTES = 1 << 18, BATCH_BYTES = 1 << 16, SENDER_PRIORITY = 4 };

// Packets leave in the order in which they were posted, whichever ring they are in.
typedef struct {
  uint64_t turn;
  Header header;
} Entry;

static Ring rings[STREAM_COUNT + 1];
static _Atomic uint64_t turns;
static Bell *bell;
static char message[MESSAGE_BYTES];
static size_t messageBytes;

static Ring *nextRing(Entry *next) {
  Ring *found = NULL;
  // Messages are looked at last, so that a block never overtakes the news that its stream has opened.
  for (Ring *ring = rings; ring <= &rings[PACKET_MESSAGE]; ring++) {
    Entry entry;
    if (!ringPeek(ring, 0, &entry, sizeof entry) || (found && entry.turn > next->turn)) continue;
    found = ring;
    *next = entry;
  }
  return found;
}

static void runSender(void) {
  static uint8_t batch[BATCH_BYTES];
  askForRealTime(SENDER_PRIORITY);
  for (;; bellWait(bell)) {
    size_t filled = 0;
    Entry entry = {0};
    for (Ring *ring; (ring = nextRing(&entry));) {
      ringSkip(ring, offsetof(Entry, header));
      for (size_t left = sizeof(Header) + entry.header.bytes; left > 0;) {
        size_t count = left < BATCH_BYTES - filled ? left : BATCH_BYTES - filled;
        ringPeek(ring, 0, batch + filled, count);
        ringSkip(ring, count);
        left -= count;
        filled = (filled + count) % BATCH_BYTES;
        if (filled == 0 && !sendBytes(batch, BATCH_BYTES)) return;
      }
    }
    if (!sendBytes(batch, filled)) return;
  }
}

bool outboxStart(void) {
  bell = bellCreate();
  return bell && ringAllocate(&rings[PACKET_MESSAGE], 2 * MESSAGE_BYTES) && startThread(runSender);
}

bool outboxReserve(int stream, size_t bytes) {
  return rings[stream].bytes || ringAllocate(&rings[stream], bytes);
}

void postBlock(int stream, const Block *block, const float *input, size_t inputBytes) {
  struct {
    Entry entry;
    Block block;
  } head = {{turns++, {(uint32_t)stream, (uint32_t)(sizeof *block + inputBytes)}}, *block};
  ringWrite(&rings[stream], &head, sizeof head, input, inputBytes);
  bellRing(bell);
}

void say(const char *format, ...) {
  va_list values;
  va_start(values, format);
  int count = vsnprintf(message + messageBytes, MESSAGE_BYTES - messageBytes, format, values);
  va_end(values);
  if (count < 0 || (size_t)count >= MESSAGE_BYTES - messageBytes) _Exit(1);
  messageBytes += (size_t)count;
}

void sayQuoted(const char *text) {
  say("\"");
  for (const unsigned char *at = (const unsigned char *)text; *at; at++)
    say(*at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
  say("\"");
}

void postMessage(void) {
  Entry entry = {turns++, {PACKET_MESSAGE, (uint32_t)messageBytes}};
  while (!ringWrite(&rings[PACKET_MESSAGE], &entry, sizeof entry, message, messageBytes)) sleepBriefly();
  messageBytes = 0;
  bellRing(bell);
}
