// The parameters' values, between the engine, the editor and the copies of the plug-in. Any thread may call.
#pragma once
#include "plugin.h"

void settingsCreate(const Plugin *first);

// Takes the values that the plug-in itself has, as after its state was loaded. The engine's follow again, but
// if the change is the user's own they wait until the session has had time to take it.
void settingsRead(const Format *format, Plugin *first, bool isUsers);

// From the engine. While the editor holds a control, the engine's echoes of it wait.
void settingsGive(uint32_t param, double value);

// Puts the engine's values in force wherever the editor has let go.
void settingsYieldToEngine(void);

// From the editor. `isKnown` says that the first copy has the value already.
void settingsEdit(uint32_t param, double value, bool isKnown);
void settingsTouch(uint32_t param, bool isTouched);
bool settingsAreTouched(void);

// Each fills `changes`, which has room for every parameter, and returns their count.
uint32_t settingsTakeForCopy(uint32_t copy, Change *changes);
uint32_t settingsTakeForEditor(Change *changes);
uint32_t settingsTakeEdits(Change *changes);

// When the engine last changed a value. One that is read from the plug-in is in its state already.
double settingsChangeSeconds(void);

double settingsValue(uint32_t param);
void saySettings(void);
