// The host as a plug-in meets it, and the messages that it makes for a plug-in's two halves to exchange.
#include <stdlib.h>
#include <string.h>

#include "vst3.h"

typedef struct Attribute {
  char *name;
  Bytes value;
  struct Attribute *next;
} Attribute;

// A message and its attributes are one allocation, with one count of references.
typedef struct Message Message;
typedef struct {
  Object object;
  Message *message;
} Part;

struct Message {
  Part self, attributes;
  _Atomic uint32_t references;
  char *id;
  Attribute *first;
};

static uint32_t retain(Part *part) {
  return ++part->message->references;
}

static uint32_t release(Part *part) {
  Message *message = part->message;
  uint32_t left = --message->references;
  if (left > 0) return left;
  for (Attribute *attribute = message->first, *next; attribute; attribute = next) {
    next = attribute->next;
    free(attribute->name);
    bytesFree(&attribute->value);
    free(attribute);
  }
  free(message->id);
  free(message);
  return 0;
}

static Result queryPart(Part *part, const uint8_t *id, void **found) {
  bool isOwn = part == &part->message->self ? isId(id, MESSAGE_ID) : isId(id, ATTRIBUTES_ID);
  return offerIf(isOwn || isId(id, UNKNOWN_ID), part, found);
}

// The newest comes first, and hides an older one of its name.
static Result setBinary(Part *part, const char *name, const void *data, uint32_t size) {
  Attribute *attribute = allocate(1, sizeof *attribute);
  *attribute = (Attribute){copyText(name), {0}, part->message->first};
  bytesAppend(&attribute->value, data, size);
  part->message->first = attribute;
  return VST_OK;
}

static Result getBinary(Part *part, const char *name, const void **data, uint32_t *size) {
  for (const Attribute *attribute = part->message->first; attribute; attribute = attribute->next) {
    if (strcmp(attribute->name, name) != 0) continue;
    *data = attribute->value.data;
    *size = (uint32_t)attribute->value.size;
    return VST_OK;
  }
  return VST_FALSE;
}

static Result getUpTo(Part *part, const char *name, void *target, uint32_t room) {
  const void *data;
  uint32_t size;
  if (getBinary(part, name, &data, &size) != VST_OK) return VST_FALSE;
  memcpy(target, data, size < room ? size : room);
  return VST_OK;
}

static Result setInteger(Part *part, const char *name, int64_t value) {
  return setBinary(part, name, &value, sizeof value);
}

static Result setDouble(Part *part, const char *name, double value) {
  return setBinary(part, name, &value, sizeof value);
}

static Result getNumber(Part *part, const char *name, void *value) {
  return getUpTo(part, name, value, 8);
}

static Result setText(Part *part, const char *name, const uint16_t *text) {
  uint32_t length = 0;
  while (text[length]) length++;
  return setBinary(part, name, text, 2 * (length + 1));
}

static const char *getId(const Part *part) {
  return part->message->id;
}

static void setId(Part *part, const char *id) {
  free(part->message->id);
  part->message->id = copyText(id);
}

static Part *getAttributes(Part *part) {
  return &part->message->attributes;
}

static Result create(void *self, const uint8_t *classId, const uint8_t *interfaceId, void **made) {
  static const Function MESSAGE[] = {(Function)queryPart, (Function)retain, (Function)release,
                                     (Function)getId,     (Function)setId,  (Function)getAttributes};
  static const Function ATTRIBUTES[] = {(Function)queryPart,  (Function)retain,    (Function)release,
                                        (Function)setInteger, (Function)getNumber, (Function)setDouble,
                                        (Function)getNumber,  (Function)setText,   (Function)getUpTo,
                                        (Function)setBinary,  (Function)getBinary};
  (void)self, (void)interfaceId;
  *made = NULL;
  if (!isId(classId, MESSAGE_ID) && !isId(classId, ATTRIBUTES_ID)) return VST_FALSE;
  Message *message = allocate(1, sizeof *message);
  message->self = (Part){{MESSAGE}, message};
  message->attributes = (Part){{ATTRIBUTES}, message};
  message->references = 1;
  *made = isId(classId, MESSAGE_ID) ? &message->self : &message->attributes;
  return VST_OK;
}

static Result getName(void *self, Text128 name) {
  (void)self;
  toUtf16("Wavedesk", name);
  return VST_OK;
}

static Result query(void *self, const uint8_t *id, void **found) {
  if (isId(id, RUN_LOOP_ID)) return offerIf(true, &vstRunLoop, found);
  return offerIf(isId(id, APPLICATION_ID) || isId(id, UNKNOWN_ID), self, found);
}

static const Function METHODS[] = {LASTING(query), (Function)getName, (Function)create};
Object vstApplication = {METHODS};
