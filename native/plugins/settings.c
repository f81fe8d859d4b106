#include "settings.h"

#include <math.h>

#include "messages.h"
#include "platform.h"

// Longer than a move takes to come back through the session and the engine.
static const double HOLD_SECONDS = 0.4;

// Who has yet to hear of a value. Each copy has one of the low bits.
enum { COPIES = (1 << MOST_CHANNELS) - 1, EDITOR = 1 << MOST_CHANNELS, SESSION = EDITOR << 1 };

typedef struct {
  double value;
  // The engine's, or NaN while it has given none.
  double given;
  // 0 unless the editor has moved it.
  double heldUntil;
  bool isTouched;
  unsigned owed;
} Setting;

static const Plugin *plugin;
static Setting *settings;
static Lock *lock;
// The union of every `owed`, and whether any is held: most blocks then need no search.
static _Atomic unsigned anyOwed;
static _Atomic bool isAnyHeld;
static _Atomic double changeSeconds;

static void change(Setting *setting, double value, unsigned listeners) {
  if ((float)value == (float)setting->value) return;
  setting->value = value;
  setting->owed |= listeners;
  anyOwed |= listeners;
  if (listeners == (COPIES | EDITOR)) changeSeconds = clockSeconds();
}

void settingsCreate(const Plugin *first) {
  lock = lockCreate();
  settings = allocate(first->paramCount, sizeof *settings);
  for (uint32_t index = 0; index < first->paramCount; index++) settings[index].given = NAN;
  plugin = first;
}

void settingsRead(const Format *format, Plugin *first, bool isUsers) {
  for (uint32_t index = 0; index < first->paramCount; index++) {
    double value = format->valueOf(first, index);
    lockTake(lock);
    Setting *setting = &settings[index];
    if (!(setting->owed & 1)) change(setting, value, EDITOR);
    if (!__builtin_isnan(setting->given)) setting->heldUntil = clockSeconds() + (isUsers ? HOLD_SECONDS : 0);
    isAnyHeld = true;
    lockRelease(lock);
  }
}

static double nearestAllowed(const Param *param, double value) {
  if (!param->isList) return fmax(param->min, fmin(param->max, value));
  const Choice *nearest = param->choices;
  for (const Choice *choice = nearest; choice < param->choices + param->choiceCount; choice++)
    if (fabs(choice->value - value) < fabs(nearest->value - value)) nearest = choice;
  return nearest->value;
}

void settingsGive(uint32_t param, double value) {
  if (param >= plugin->paramCount) return;
  lockTake(lock);
  Setting *setting = &settings[param];
  // What the plug-in had at the start may lie outside its own range.
  bool isAsItWas = (float)value == (float)setting->value;
  setting->given = isAsItWas ? value : nearestAllowed(&plugin->params[param], value);
  if (setting->heldUntil == 0) change(setting, setting->given, COPIES | EDITOR);
  lockRelease(lock);
}

void settingsYieldToEngine(void) {
  if (!isAnyHeld) return;
  double now = clockSeconds();
  lockTake(lock);
  isAnyHeld = false;
  for (Setting *setting = settings; setting < settings + plugin->paramCount; setting++) {
    if (setting->heldUntil == 0) continue;
    if (setting->isTouched || now < setting->heldUntil) {
      isAnyHeld = true;
      continue;
    }
    setting->heldUntil = 0;
    if (!__builtin_isnan(setting->given)) change(setting, setting->given, COPIES | EDITOR);
  }
  lockRelease(lock);
}

void settingsEdit(uint32_t param, double value, bool isKnown) {
  if (!plugin || param >= plugin->paramCount || !__builtin_isfinite(value)) return;
  lockTake(lock);
  Setting *setting = &settings[param];
  if ((float)value != (float)setting->value) {
    setting->heldUntil = clockSeconds() + HOLD_SECONDS;
    isAnyHeld = true;
  }
  change(setting, value, (isKnown ? COPIES - 1 : COPIES) | SESSION);
  lockRelease(lock);
}

void settingsTouch(uint32_t param, bool isTouched) {
  if (!plugin || param >= plugin->paramCount) return;
  lockTake(lock);
  settings[param].isTouched = isTouched;
  lockRelease(lock);
}

bool settingsAreTouched(void) {
  bool isTouched = false;
  lockTake(lock);
  for (uint32_t index = 0; index < plugin->paramCount; index++) isTouched |= settings[index].isTouched;
  lockRelease(lock);
  return isTouched;
}

static uint32_t take(unsigned listener, Change *changes) {
  if (!(anyOwed & listener)) return 0;
  uint32_t count = 0;
  lockTake(lock);
  anyOwed &= ~listener;
  for (uint32_t index = 0; index < plugin->paramCount; index++) {
    if (settings[index].owed & listener) changes[count++] = (Change){index, settings[index].value};
    settings[index].owed &= ~listener;
  }
  lockRelease(lock);
  return count;
}

uint32_t settingsTakeForCopy(uint32_t copy, Change *changes) {
  return take(1u << copy, changes);
}

uint32_t settingsTakeForEditor(Change *changes) {
  return take(EDITOR, changes);
}

uint32_t settingsTakeEdits(Change *changes) {
  return take(SESSION, changes);
}

double settingsChangeSeconds(void) {
  return changeSeconds;
}

double settingsValue(uint32_t param) {
  lockTake(lock);
  double value = settings[param].value;
  lockRelease(lock);
  return value;
}

void saySettings(void) {
  sayOpen("values", '[');
  for (uint32_t index = 0; index < plugin->paramCount; index++) sayNumber(NULL, settingsValue(index));
  sayClose(']');
}
