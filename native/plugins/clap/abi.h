// The part of CLAP 1's binary interface that this host uses. Unused members keep their places as plain
// pointers.
#pragma once
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint32_t major, minor, revision;
} ClapVersion;

typedef struct {
  uint32_t size, time;
  uint16_t space, type;
  uint32_t flags;
} ClapEvent;

enum {
  CLAP_NOTE_ON,
  CLAP_NOTE_OFF,
  CLAP_VALUE = 5,
  CLAP_GESTURE_BEGIN = 7,
  CLAP_GESTURE_END,
  CLAP_TRANSPORT,
  CLAP_MIDI
};

typedef struct {
  ClapEvent head;
  int32_t noteId;
  int16_t port, channel, key;
  double velocity;
} ClapNote;

// A gesture has only `head` and `param`.
typedef struct {
  ClapEvent head;
  uint32_t param;
  void *cookie;
  int32_t noteId;
  int16_t port, channel, key;
  double value;
} ClapValue;

typedef struct {
  ClapEvent head;
  uint16_t port;
  uint8_t bytes[3];
} ClapMidi;

enum {
  CLAP_HAS_TEMPO = 1,
  CLAP_HAS_BEATS = 2,
  CLAP_HAS_SECONDS = 4,
  CLAP_HAS_METRE = 8,
  CLAP_IS_PLAYING = 16
};

// Beats and seconds have 31 bits after the point.
typedef struct {
  ClapEvent head;
  uint32_t flags;
  int64_t beats, seconds;
  double bpm, bpmStep;
  int64_t loop[4], barStart;
  int32_t bar;
  uint16_t beatsPerBar, beatUnit;
} ClapTransport;

typedef struct ClapInputEvents {
  void *context;
  uint32_t (*count)(const struct ClapInputEvents *);
  const ClapEvent *(*get)(const struct ClapInputEvents *, uint32_t index);
} ClapInputEvents;

typedef struct ClapOutputEvents {
  void *context;
  bool (*push)(const struct ClapOutputEvents *, const ClapEvent *);
} ClapOutputEvents;

typedef struct {
  float **channels;
  double **doubleChannels;
  uint32_t channelCount, latency;
  uint64_t constantMask;
} ClapBuffer;

typedef struct {
  int64_t steadyFrame;
  uint32_t frames;
  const ClapTransport *transport;
  const ClapBuffer *inputs;
  ClapBuffer *outputs;
  uint32_t inputCount, outputCount;
  const ClapInputEvents *inputEvents;
  const ClapOutputEvents *outputEvents;
} ClapProcess;

typedef struct {
  ClapVersion version;
  const char *id, *name, *vendor, *urls[3], *pluginVersion, *description;
  const char *const *features;
} ClapDescriptor;

typedef const struct ClapPlugin ClapPlugin;
struct ClapPlugin {
  const ClapDescriptor *descriptor;
  void *data;
  bool (*init)(ClapPlugin *);
  void (*destroy)(ClapPlugin *);
  bool (*activate)(ClapPlugin *, double sampleRate, uint32_t leastFrames, uint32_t mostFrames);
  void (*deactivate)(ClapPlugin *);
  bool (*startProcessing)(ClapPlugin *);
  void (*stopProcessing)(ClapPlugin *);
  void (*reset)(ClapPlugin *);
  // 0 is an error.
  int32_t (*process)(ClapPlugin *, const ClapProcess *);
  const void *(*extension)(ClapPlugin *, const char *id);
  void (*onMainThread)(ClapPlugin *);
};

typedef const struct ClapHost ClapHost;
struct ClapHost {
  ClapVersion version;
  void *data;
  const char *name, *vendor, *url, *hostVersion;
  const void *(*extension)(ClapHost *, const char *id);
  void (*requestRestart)(ClapHost *);
  void (*requestProcess)(ClapHost *);
  void (*requestCallback)(ClapHost *);
};

typedef const struct ClapFactory ClapFactory;
struct ClapFactory {
  uint32_t (*count)(ClapFactory *);
  const ClapDescriptor *(*describe)(ClapFactory *, uint32_t index);
  ClapPlugin *(*create)(ClapFactory *, ClapHost *, const char *id);
};

typedef struct {
  ClapVersion version;
  bool (*init)(const char *path);
  void (*deinit)(void);
  const void *(*factory)(const char *id);
} ClapEntry;

enum { CLAP_MAIN_PORT = 1, CLAP_OWN_DIALECT = 1, CLAP_MIDI_DIALECT = 2 };

typedef struct {
  uint32_t id;
  char name[256];
  uint32_t flags, channelCount;
  const char *type;
  uint32_t inPlacePair;
} ClapAudioPort;

typedef struct {
  uint32_t id, dialects, preferredDialect;
  char name[256];
} ClapNotePort;

// For audio ports and note ports alike.
typedef struct {
  uint32_t (*count)(ClapPlugin *, bool isInput);
  bool (*get)(ClapPlugin *, uint32_t index, bool isInput, void *port);
} ClapPorts;

enum { CLAP_STEPPED = 1, CLAP_HIDDEN = 4, CLAP_READ_ONLY = 8, CLAP_RESCAN_VALUES = 1, CLAP_RESCAN_ALL = 8 };

typedef struct {
  uint32_t id, flags;
  void *cookie;
  char name[256], module[1024];
  double min, max, initial;
} ClapParam;

typedef struct {
  uint32_t (*count)(ClapPlugin *);
  bool (*describe)(ClapPlugin *, uint32_t index, ClapParam *);
  bool (*value)(ClapPlugin *, uint32_t id, double *value);
  bool (*toText)(ClapPlugin *, uint32_t id, double value, char *text, uint32_t size);
  bool (*fromText)(ClapPlugin *, uint32_t id, const char *text, double *value);
  void (*flush)(ClapPlugin *, const ClapInputEvents *, const ClapOutputEvents *);
} ClapParams;

// For reading and writing alike. It gives the count of bytes.
typedef struct ClapStream {
  void *context;
  int64_t (*transfer)(const struct ClapStream *, void *bytes, uint64_t size);
} ClapStream;

typedef struct {
  bool (*save)(ClapPlugin *, const ClapStream *);
  bool (*load)(ClapPlugin *, const ClapStream *);
} ClapState;

// For the latency and the tail alike.
typedef struct {
  uint32_t (*frames)(ClapPlugin *);
} ClapDuration;

typedef struct {
  bool (*isHardRealTime)(ClapPlugin *);
  bool (*setOffline)(ClapPlugin *, int32_t isOffline);
} ClapRender;

typedef struct {
  void (*onTimer)(ClapPlugin *, uint32_t id);
} ClapTimers;

typedef struct {
  void (*onReady)(ClapPlugin *, int descriptor, uint32_t flags);
} ClapDescriptors;

typedef struct {
  const char *api;
  void *handle;
} ClapWindow;

typedef struct {
  bool (*supports)(ClapPlugin *, const char *api, bool isFloating);
  void *preferredApi;
  bool (*create)(ClapPlugin *, const char *api, bool isFloating);
  void (*destroy)(ClapPlugin *);
  void *setScale;
  bool (*size)(ClapPlugin *, uint32_t *width, uint32_t *height);
  bool (*canResize)(ClapPlugin *);
  void *resizeHints;
  bool (*adjustSize)(ClapPlugin *, uint32_t *width, uint32_t *height);
  bool (*setSize)(ClapPlugin *, uint32_t width, uint32_t height);
  bool (*setParent)(ClapPlugin *, const ClapWindow *);
  void *setTransient, *suggestTitle;
  bool (*show)(ClapPlugin *);
  bool (*hide)(ClapPlugin *);
} ClapGui;
