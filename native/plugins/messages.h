// What the host tells the engine: one JSON object on each line, from the main thread alone.
// engine/plugins/protocol.ts is the other end.
#pragma once
#include "bytes.h"

void sayBegin(const char *type);
void sayEnd(void);

// `key` is null inside a list.
void sayText(const char *key, const char *text);
// With the fewest digits that give the same float, since few plug-ins keep more.
void sayNumber(const char *key, double number);
void sayFlag(const char *key, bool flag);
void sayBase64(const char *key, const Bytes *bytes);
void sayOpen(const char *key, char bracket);
void sayClose(char bracket);

void sayFound(const char *id, const char *name, const char *vendor, const char *category, bool isInstrument);

// Keeps the reason why a command cannot be done, worded to follow "because". It returns false.
__attribute__((format(printf, 1, 2))) bool fail(const char *format, ...);
void sayRefusal(void);
