#include "messages.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "platform.h"

static Bytes line;
static char problem[1024];

static void put(const char *text) {
  bytesAppend(&line, text, strlen(text));
}

static void putQuoted(const char *text) {
  put("\"");
  for (; text && *text; text++) {
    char piece[8] = {*text};
    if ((uint8_t)*text < ' ' || *text == '"' || *text == '\\')
      snprintf(piece, sizeof piece, "\\u%04x", *text);
    put(piece);
  }
  put("\"");
}

static void putKey(const char *key) {
  if (line.size > 0 && !strchr("[{", line.data[line.size - 1])) put(",");
  if (!key) return;
  putQuoted(key);
  put(":");
}

void sayBegin(const char *type) {
  line.size = 0;
  sayOpen(NULL, '{');
  sayText("type", type);
}

void sayEnd(void) {
  put("}\n");
  writeMessageBytes(line.data, line.size);
}

void sayText(const char *key, const char *text) {
  putKey(key);
  putQuoted(text);
}

void sayNumber(const char *key, double number) {
  char text[64];
  number = __builtin_isnan(number) ? 0 : fmax(-FLT_MAX, fmin(FLT_MAX, number));
  snprintf(text, sizeof text, "%.17g", number);
  for (int digits = 6; digits <= 9 && number != rint(number); digits++) {
    snprintf(text, sizeof text, "%.*g", digits, (double)(float)number);
    if (strtof(text, NULL) == (float)number) break;
  }
  // A plug-in may have set a locale.
  char *comma = strchr(text, ',');
  if (comma) *comma = '.';
  putKey(key);
  put(text);
}

void sayFlag(const char *key, bool flag) {
  putKey(key);
  put(flag ? "true" : "false");
}

void sayBase64(const char *key, const Bytes *bytes) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  putKey(key);
  put("\"");
  for (size_t start = 0; start < bytes->size; start += 3) {
    size_t count = bytes->size - start < 3 ? bytes->size - start : 3;
    uint32_t bits = 0;
    char group[] = "====";
    for (size_t index = 0; index < count; index++)
      bits |= (uint32_t)bytes->data[start + index] << (16 - 8 * index);
    for (size_t index = 0; index <= count; index++) group[index] = DIGITS[bits >> (18 - 6 * index) & 63];
    put(group);
  }
  put("\"");
}

void sayOpen(const char *key, char bracket) {
  putKey(key);
  bytesAppend(&line, &bracket, 1);
}

void sayClose(char bracket) {
  bytesAppend(&line, &bracket, 1);
}

void sayFound(const char *id, const char *name, const char *vendor, const char *category, bool isInstrument) {
  sayBegin("found");
  sayText("id", id);
  sayText("name", name);
  sayText("vendor", vendor);
  sayText("category", category);
  sayFlag("isInstrument", isInstrument);
  sayEnd();
}

bool fail(const char *format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(problem, sizeof problem, format, values);
  va_end(values);
  return false;
}

void sayRefusal(void) {
  sayBegin("refused");
  sayText("problem", problem);
  sayEnd();
}
