// The part of VST 3's binary interface that this host uses, as C sees it. An object begins with a pointer to
// its table of methods, and each table begins with the three of `Unknown`. Unused methods keep their places
// as pointers.
#pragma once
#include <stdint.h>

typedef uint8_t Uid[16];
typedef uint16_t Text128[128];
typedef int32_t Result;

#define BYTE(word, index) (uint8_t)((uint32_t)(word) >> (8 * (index)))
#define BIG_ENDIAN_BYTES(word) BYTE(word, 3), BYTE(word, 2), BYTE(word, 1), BYTE(word, 0)

// On Windows, ids and results are laid out as COM's are.
#ifdef _WIN32
#define UID(a, b, c, d)                                                                             \
  (const Uid) {                                                                                     \
    BYTE(a, 0), BYTE(a, 1), BYTE(a, 2), BYTE(a, 3), BYTE(b, 2), BYTE(b, 3), BYTE(b, 0), BYTE(b, 1), \
        BIG_ENDIAN_BYTES(c), BIG_ENDIAN_BYTES(d)                                                    \
  }
enum { VST_OK, VST_FALSE, VST_NO_INTERFACE = (int32_t)0x80004002 };
#else
#define UID(a, b, c, d)                                                                \
  (const Uid) {                                                                        \
    BIG_ENDIAN_BYTES(a), BIG_ENDIAN_BYTES(b), BIG_ENDIAN_BYTES(c), BIG_ENDIAN_BYTES(d) \
  }
enum { VST_OK, VST_FALSE, VST_NO_INTERFACE = -1 };
#endif

#define UNKNOWN_ID UID(0x00000000, 0x00000000, 0xC0000000, 0x00000046)
#define FACTORY_2_ID UID(0x0007B650, 0xF24B4C0B, 0xA464EDB9, 0xF00B2ABB)
#define FACTORY_3_ID UID(0x4555A2AB, 0xC1234E57, 0x9B122910, 0x36878931)
#define COMPONENT_ID UID(0xE831FF31, 0xF2D54301, 0x928EBBEE, 0x25697802)
#define PROCESSOR_ID UID(0x42043F99, 0xB7DA453C, 0xA569E79D, 0x9AAEC33D)
#define CONTROLLER_ID UID(0xDCD7BBE3, 0x7742448D, 0xA874AACC, 0x979C759E)
#define CONNECTION_ID UID(0x70A4156F, 0x6E6E4026, 0x989148BF, 0xAA60D8D1)
#define MIDI_MAPPING_ID UID(0xDF0FF9F7, 0x49B74669, 0xB63AB732, 0x7ADBF5E5)
#define APPLICATION_ID UID(0x58E595CC, 0xDB2D4969, 0x8B6AAF8C, 0x36A664E5)
#define MESSAGE_ID UID(0x936F033B, 0xC6C047DB, 0xBB0882F8, 0x13C1E613)
#define ATTRIBUTES_ID UID(0x1E5F0AEB, 0xCC7F4533, 0xA2544011, 0x38AD5EE4)
#define STREAM_ID UID(0xC3BF6EA2, 0x30994752, 0x9B6BF990, 0x1EE33E9B)
#define HANDLER_ID UID(0x93A0BEA3, 0x0BD045DB, 0x8E890B0C, 0xC1E46AC6)
#define HANDLER_2_ID UID(0xF040B4B3, 0xA36045EC, 0xABCDC045, 0xB4D5A2CC)
#define FRAME_ID UID(0x367FAF01, 0xAFA94693, 0x8D4DA2A0, 0xED0882A3)
#define RUN_LOOP_ID UID(0x18C35366, 0x97764F1A, 0x9C5B8385, 0x7A871389)

// Calls a method of one of the plug-in's objects.
#define CALL(object, method, ...) (*(object))->method(object, ##__VA_ARGS__)

#define UNKNOWN_METHODS                                    \
  Result (*query)(void *, const uint8_t *id, void *found); \
  uint32_t (*retain)(void *);                              \
  uint32_t (*release)(void *)

typedef const struct { UNKNOWN_METHODS; } * Unknown;

typedef struct {
  char vendor[64], url[256], email[128];
  int32_t flags;
} FactoryInfo;

// The first kind of factory fills it as far as `name`.
typedef struct {
  Uid id;
  int32_t cardinality;
  char category[32], name[64];
  uint32_t flags;
  char subcategories[128], vendor[64], versions[2][64];
} ClassInfo;

// Only a factory that answers to FACTORY_2_ID or FACTORY_3_ID has the later methods.
typedef const struct {
  UNKNOWN_METHODS;
  Result (*describe)(void *, FactoryInfo *);
  int32_t (*count)(void *);
  Result (*describeClass)(void *, int32_t index, ClassInfo *);
  Result (*create)(void *, const uint8_t *classId, const uint8_t *interfaceId, void *made);
  Result (*describeClass2)(void *, int32_t index, ClassInfo *);
  void *describeClassInUnicode;
  Result (*setHost)(void *, void *host);
} * Factory;

enum { VST_AUDIO, VST_EVENTS };
enum { VST_INPUT, VST_OUTPUT };
enum { VST_MAIN_BUS, VST_AUXILIARY_BUS };

typedef struct {
  int32_t media, direction, channelCount;
  Text128 name;
  int32_t type;
  uint32_t flags;
} BusInfo;

typedef const struct {
  UNKNOWN_METHODS;
  Result (*initialise)(void *, void *host);
  void *terminate;
  Result (*controllerClass)(void *, uint8_t *id);
  void *setIoMode;
  int32_t (*busCount)(void *, int32_t media, int32_t direction);
  Result (*describeBus)(void *, int32_t media, int32_t direction, int32_t index, BusInfo *);
  void *routing;
  Result (*activateBus)(void *, int32_t media, int32_t direction, int32_t index, uint8_t isOn);
  Result (*setActive)(void *, uint8_t isOn);
  Result (*setState)(void *, void *stream);
  Result (*getState)(void *, void *stream);
} * Component;

enum { VST_REAL_TIME, VST_OFFLINE = 2 };

typedef struct {
  int32_t mode, isDouble, mostFrames;
  double sampleRate;
} ProcessSetup;

enum {
  VST_PLAYING = 1 << 1,
  VST_HAS_BEAT = 1 << 9,
  VST_HAS_TEMPO = 1 << 10,
  VST_HAS_BAR = 1 << 11,
  VST_HAS_METRE = 1 << 13,
  VST_HAS_STEADY_FRAME = 1 << 17,
};

typedef struct {
  uint32_t flags;
  double sampleRate;
  int64_t frame, systemNanoseconds, steadyFrame;
  double beat, barStartBeat, loop[2], bpm;
  int32_t beatsPerBar, beatUnit, chordAndTimecode[5];
} ProcessContext;

typedef struct {
  int32_t channelCount;
  uint64_t silenceMask;
  float **channels;
} BusBuffers;

typedef struct {
  int32_t mode, isDouble, frames, inputCount, outputCount;
  BusBuffers *inputs, *outputs;
  void *inputChanges, *outputChanges, *inputEvents, *outputEvents;
  ProcessContext *context;
} ProcessData;

typedef const struct {
  UNKNOWN_METHODS;
  Result (*arrange)(void *, uint64_t *inputs, int32_t inputCount, uint64_t *outputs, int32_t outputCount);
  Result (*arrangement)(void *, int32_t direction, int32_t index, uint64_t *speakers);
  void *canProcessSampleSize;
  uint32_t (*latency)(void *);
  Result (*setUp)(void *, ProcessSetup *);
  Result (*setProcessing)(void *, uint8_t isOn);
  Result (*process)(void *, ProcessData *);
  uint32_t (*tail)(void *);
} * Processor;

enum { VST_NOTE_ON, VST_NOTE_OFF, VST_KEY_PRESSURE = 3 };
// Controllers beyond MIDI's own 128.
enum { VST_PRESSURE = 128, VST_BEND, VST_CONTROLLERS };

typedef struct {
  int32_t bus, frame;
  double beat;
  uint16_t flags, type;
  union {
    struct {
      int16_t channel, key;
      float tuning, velocity;
      int32_t length, noteId;
    } on;
    // Also a key's pressure.
    struct {
      int16_t channel, key;
      float amount;
      int32_t noteId;
      float tuning;
    } off;
    void *widest[3];
  };
} VstEvent;

enum { VST_READ_ONLY = 1 << 1, VST_LIST = 1 << 3, VST_HIDDEN = 1 << 4, VST_PROGRAM = 1 << 15 };
enum { VST_RELOAD = 1, VST_NEW_PORTS = 2, VST_NEW_VALUES = 4, VST_NEW_LATENCY = 8 };

typedef struct {
  uint32_t id;
  Text128 name, shortName, unit;
  int32_t steps;
  double initial;
  int32_t unitId, flags;
} ParamInfo;

typedef struct {
  int32_t left, top, right, bottom;
} ViewRectangle;

typedef const struct {
  UNKNOWN_METHODS;
  Result (*supports)(void *, const char *platform);
  Result (*attach)(void *, void *parent, const char *platform);
  Result (*remove)(void *);
  void *onWheel, *onKeyDown, *onKeyUp;
  Result (*size)(void *, ViewRectangle *);
  Result (*onSize)(void *, ViewRectangle *);
  void *onFocus;
  Result (*setFrame)(void *, void *frame);
  Result (*canResize)(void *);
  Result (*constrain)(void *, ViewRectangle *);
} * View;

// Its values run from 0 to 1, but for those called plain.
typedef const struct {
  UNKNOWN_METHODS;
  Result (*initialise)(void *, void *host);
  void *terminate;
  Result (*setComponentState)(void *, void *stream);
  Result (*setState)(void *, void *stream);
  Result (*getState)(void *, void *stream);
  int32_t (*paramCount)(void *);
  Result (*describeParam)(void *, int32_t index, ParamInfo *);
  Result (*toText)(void *, uint32_t id, double value, uint16_t *text);
  Result (*fromText)(void *, uint32_t id, uint16_t *text, double *value);
  double (*toPlain)(void *, uint32_t id, double value);
  double (*fromPlain)(void *, uint32_t id, double plain);
  double (*value)(void *, uint32_t id);
  Result (*setValue)(void *, uint32_t id, double value);
  Result (*setHandler)(void *, void *handler);
  View *(*createView)(void *, const char *name);
} * Controller;

typedef const struct {
  UNKNOWN_METHODS;
  Result (*connect)(void *, void *other);
} * Connection;

typedef const struct {
  UNKNOWN_METHODS;
  Result (*paramFor)(void *, int32_t bus, int16_t channel, int16_t controller, uint32_t *id);
} * MidiMapping;

typedef const struct {
  UNKNOWN_METHODS;
  void (*onReady)(void *, int descriptor);
} * DescriptorHandler;

typedef const struct {
  UNKNOWN_METHODS;
  void (*onTimer)(void *);
} * TimerHandler;
