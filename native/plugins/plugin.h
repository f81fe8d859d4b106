// One plug-in, whatever its format. Each function is for the main thread unless it says otherwise.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#include "bytes.h"

enum { MOST_CHANNELS = 8, MOST_CHOICES = 128, TEXT_BYTES = 256, MOST_NOTES = 2048 };

typedef struct {
  double value;
  char *label;
} Choice;

// Values are in the plug-in's own units.
typedef struct {
  char *id, *name, *unit, *group;
  double min, max, initial;
  bool isInteger, isToggle, isLogarithmic;
  // It takes only the values of its choices.
  bool isList;
  Choice *choices;
  uint32_t choiceCount;
  // The format's own handles.
  uint32_t key;
  void *cookie;
} Param;

typedef struct {
  uint32_t param;
  double value;
} Change;

typedef struct {
  uint32_t frame;
  uint8_t bytes[3];
} Midi;

// At a block's first frame. Beats are quarter notes from 0.
typedef struct {
  double frame, beat, bpm, bar, barStartBeat, beatsPerBar, beatUnit, isPlaying;
} Transport;

typedef struct {
  Transport transport;
  const Change *changes;
  uint32_t changeCount;
  const Midi *midi;
  uint32_t midiCount;
} Block;

typedef struct {
  const char *path, *id;
  double sampleRate;
  uint32_t blockFrames;
  // False in an export, where nothing is in a hurry and everything must happen in a fixed order.
  bool isLive;
} Setup;

// A block of samples for each channel, which the plug-in's ports are connected to.
typedef struct {
  float *channels[MOST_CHANNELS];
  uint32_t count;
} Bus;

typedef struct {
  uint32_t width, height;
} Size;

// The start of each format's own structure.
typedef struct {
  const Setup *setup;
  Param *params;
  uint32_t paramCount;
  Bus input, key, output;
  bool takesNotes, hasEditor;
  // Of several copies that share a strip's channels, the first has the editor.
  bool isFirst;
  _Atomic uint32_t latencyFrames;
  // 0 if it does not say.
  uint32_t tailFrames;
  // It has had itself restarted, and so may have lost the audio that it held.
  bool hasRestarted;
  // It has asked for `serve`.
  _Atomic bool wantsService;
} Plugin;

typedef struct {
  // A state holds the parameters' values too, and so changes whenever one moves.
  bool hasValuesInState;
  // Null if it cannot be done, with the reason given to `fail`.
  Plugin *(*open)(const Setup *setup, bool isFirst);
  // Calls `sayFound` for each plug-in in a file or bundle.
  bool (*list)(const char *path);
  bool (*activate)(Plugin *plugin);
  // Audio thread. False if the plug-in reports an error.
  bool (*process)(Plugin *plugin, const Block *block);
  // Forgets all audio. Neither this nor the two below ever overlap `process`.
  void (*reset)(Plugin *plugin);
  bool (*load)(Plugin *plugin, const Bytes *state);
  bool (*loadPreset)(Plugin *plugin, const char *id);
  void (*serve)(Plugin *plugin);
  bool (*save)(Plugin *plugin, Bytes *state);
  double (*valueOf)(Plugin *plugin, uint32_t param);
  bool (*openEditor)(Plugin *plugin, void *parent, Size *size, bool *isResizable);
  void (*closeEditor)(Plugin *plugin);
  // The rest may be null, as may `loadPreset`.
  void (*sayPresets)(Plugin *plugin);
  bool (*toText)(Plugin *plugin, uint32_t param, double value, char text[TEXT_BYTES]);
  bool (*fromText)(Plugin *plugin, uint32_t param, const char *text, double *value);
  // Tells the editor of a value that the engine has set.
  void (*show)(Plugin *plugin, uint32_t param, double value);
  void (*tickEditor)(Plugin *plugin);
  // Takes the size that the window was dragged to, and answers with the nearest that it can have.
  void (*resizeEditor)(Plugin *plugin, Size *size);
} Format;

extern const Format CLAP_FORMAT, VST3_FORMAT, LV2_FORMAT;

// A zeroed buffer, which joins `bus` if there is one and it has room.
float *addChannel(const Plugin *plugin, Bus *bus);

// The index of the parameter with this key, or `paramCount`.
uint32_t findParam(const Plugin *plugin, uint32_t key);

// Asks the plug-in for the text of each of a stepped parameter's values.
void nameSteps(const Format *format, Plugin *plugin, uint32_t param, uint32_t steps);
