#include <string.h>

#include "lv2.h"

// Atoms are aligned to eight bytes.
static size_t spaceFor(uint32_t size) {
  return sizeof(Letter) + ((size_t)size + 7) / 8 * 8;
}

Mailbox createMailbox(size_t capacity) {
  Mailbox mailbox = {.lock = lockCreate()};
  bytesReserve(&mailbox.incoming, capacity);
  bytesReserve(&mailbox.taken, capacity);
  return mailbox;
}

bool post(Mailbox *mailbox, uint32_t port, const void *data, uint32_t size) {
  Bytes *incoming = &mailbox->incoming;
  lockTake(mailbox->lock);
  bool fits = spaceFor(size) <= incoming->capacity - incoming->size;
  if (fits) {
    memcpy(incoming->data + incoming->size, &(Letter){port, size}, sizeof(Letter));
    if (size > 0) memcpy(incoming->data + incoming->size + sizeof(Letter), data, size);
    incoming->size += spaceFor(size);
  }
  lockRelease(mailbox->lock);
  return fits;
}

const Letter *nextLetter(Mailbox *mailbox, const Letter *letter) {
  if (!letter) {
    lockTake(mailbox->lock);
    Bytes spent = mailbox->taken;
    mailbox->taken = mailbox->incoming;
    mailbox->incoming = (Bytes){spent.data, 0, spent.capacity};
    lockRelease(mailbox->lock);
  }
  const uint8_t *next = letter ? (const uint8_t *)letter + spaceFor(letter->size) : mailbox->taken.data;
  return next < mailbox->taken.data + mailbox->taken.size ? (const Letter *)(const void *)next : NULL;
}
