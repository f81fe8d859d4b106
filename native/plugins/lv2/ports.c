// Reads an LV2 plug-in's ports, which hold its parameters too, and connects them.
#include <lv2/midi/midi.h>
#include <lv2/port-groups/port-groups.h>
#include <lv2/port-props/port-props.h>
#include <lv2/resize-port/resize-port.h>
#include <lv2/time/time.h>
#include <lv2/units/units.h>
#include <math.h>
#include <string.h>

#include "../messages.h"
#include "lv2.h"

// Room for MOST_NOTES events, and as much again.
enum { SEQUENCE_BYTES = MOST_NOTES * 48 };

static const LilvPlugin *description;
static const LilvPort *own;
// What each port is connected to, while the plug-in is being made.
static void **buffers;

static bool isA(const char *kind) {
  return lilv.port_is_a(description, own, node(kind));
}

static bool has(const char *property) {
  return lilv.port_has_property(description, own, node(property));
}

static const LilvNode *get(const char *predicate) {
  return lilv.port_get(description, own, node(predicate));
}

static const LilvNode *getOf(const LilvNode *subject, const char *predicate) {
  return subject ? lilv.world_get(world, subject, node(predicate), NULL) : NULL;
}

static double numberOf(const LilvNode *value, double otherwise) {
  return value && (lilv.node_is_float(value) || lilv.node_is_int(value)) ? lilv.node_as_float(value)
                                                                         : otherwise;
}

static bool isDesignated(const char *role) {
  return strcmp(textOf(get(LV2_CORE__designation)), role) == 0;
}

// The standard units are defined in a bundle that need not be installed.
static const char *unitOf(void) {
  static const char *const SYMBOLS[][2] = {
      {"bar", "bars"}, {"beat", "beats"}, {"bpm", "BPM"}, {"cent", "ct"},      {"coef", ""},
      {"db", "dB"},    {"degree", "°"},   {"hz", "Hz"},   {"frame", "frames"}, {"khz", "kHz"},
      {"mhz", "MHz"},  {"midiNote", ""},  {"pc", "%"},    {"inch", "in"},      {"semitone12TET", "st"}};
  const LilvNode *unit = get(LV2_UNITS__unit);
  if (strncmp(textOf(unit), LV2_UNITS_PREFIX, strlen(LV2_UNITS_PREFIX)) != 0)
    return textOf(getOf(unit, LV2_UNITS__symbol));
  const char *name = textOf(unit) + strlen(LV2_UNITS_PREFIX);
  for (size_t index = 0; index < sizeof SYMBOLS / sizeof *SYMBOLS; index++)
    if (strcmp(SYMBOLS[index][0], name) == 0) return SYMBOLS[index][1];
  return name;
}

static void readChoices(Param *param) {
  const LilvScalePoints *points = lilv.port_get_scale_points(description, own);
  if (!points) return;
  Bytes choices = {0};
  EACH(scale_points, item, points) {
    const LilvScalePoint *point = lilv.scale_points_get(points, item);
    Choice choice = {numberOf(lilv.scale_point_get_value(point), 0),
                     copyText(textOf(lilv.scale_point_get_label(point)))};
    bytesAppend(&choices, &choice, sizeof choice);
    param->choiceCount++;
  }
  param->choices = (Choice *)(void *)choices.data;
  param->isList = param->choiceCount > 0 && has(LV2_CORE__enumeration);
}

static Param readParam(const Lv2 *lv2, uint32_t index) {
  const LilvNode *group = get(LV2_PORT_GROUPS__group), *groupName = getOf(group, LV2_CORE__name);
  Param param = {.id = copyText(lv2->ports[index].symbol),
                 .name = copyText(textOf(lilv.port_get_name(description, own))),
                 .unit = copyText(unitOf()),
                 .group = copyText(textOf(groupName ? groupName : getOf(group, LILV_NS_RDFS "label"))),
                 .min = numberOf(get(LV2_CORE__minimum), NAN),
                 .max = numberOf(get(LV2_CORE__maximum), NAN),
                 .initial = numberOf(get(LV2_CORE__default), NAN),
                 .isInteger = has(LV2_CORE__integer),
                 .isToggle = has(LV2_CORE__toggled),
                 .isLogarithmic = has(LV2_PORT_PROPS__logarithmic),
                 .key = index};
  if (has(LV2_CORE__sampleRate)) {
    double rate = lv2->base.setup->sampleRate;
    // Some give the default as a fraction too, and some in hertz.
    if (param.initial <= param.max) param.initial *= rate;
    param.min *= rate, param.max *= rate;
  }
  if (isnan(param.initial)) param.initial = !isnan(param.min) ? param.min : fmin(0, param.max);
  // A knob needs ends, even where the port states none.
  if (isnan(param.min)) param.min = fmin(0, param.initial);
  if (isnan(param.max)) param.max = param.isToggle ? 1 : fmax(param.min + 100, 10 * param.initial);
  if (param.min > param.max) {
    double highest = param.min;
    param.min = param.max, param.max = highest;
  }
  if (lv2->base.isFirst) readChoices(&param);
  return param;
}

static void readControl(Lv2 *lv2, uint32_t index) {
  Port *port = &lv2->ports[index];
  port->kind = CONTROL_PORT;
  buffers[index] = &port->value;
  if (!port->isInput) {
    if (has(LV2_CORE__reportsLatency) || isDesignated(LV2_CORE__latency)) lv2->latencyPort = port;
  } else if (isDesignated(LV2_CORE__freeWheeling)) {
    port->value = !lv2->base.setup->isLive;
  } else if (isDesignated(LV2_TIME__beatsPerMinute)) {
    lv2->tempoPort = port;
  } else {
    Param param = lv2->base.params[lv2->base.paramCount++] = readParam(lv2, index);
    port->value = (float)param.initial;
  }
}

static void readAtoms(Port *port) {
  port->kind = ATOM_PORT;
  port->takesMidi = port->isInput && lilv.port_supports_event(description, own, node(LV2_MIDI__MidiEvent));
  port->takesPosition = port->isInput && lilv.port_supports_event(description, own, node(LV2_TIME__Position));
  port->capacity = (uint32_t)fmax(SEQUENCE_BYTES, numberOf(get(LV2_RESIZE_PORT__minimumSize), 0));
  port->sequence = allocate(port->capacity + sizeof(LV2_Atom), 1);
}

static Bus *busOf(Plugin *base, const Port *port) {
  if (!port->isInput) return &base->output;
  bool isKey =
      has(LV2_CORE_PREFIX "isSideChain") || getOf(get(LV2_PORT_GROUPS__group), LV2_PORT_GROUPS__sideChainOf);
  return isKey ? &base->key : &base->input;
}

bool lv2ReadPorts(Lv2 *lv2) {
  Plugin *base = &lv2->base;
  description = lv2->description;
  lv2->portCount = lilv.plugin_get_num_ports(description);
  lv2->ports = allocate(lv2->portCount, sizeof(Port));
  base->params = allocate(lv2->portCount, sizeof(Param));
  buffers = allocate(lv2->portCount, sizeof *buffers);
  for (uint32_t index = 0; index < lv2->portCount; index++) {
    Port *port = &lv2->ports[index];
    if (!(own = lilv.plugin_get_port_by_index(description, index)))
      return fail("its port %u is not described", index);
    port->symbol = textOf(lilv.port_get_symbol(description, own));
    port->isInput = isA(LV2_CORE__InputPort);
    if (isA(LV2_CORE__ControlPort))
      readControl(lv2, index);
    else if (isA(LV2_CORE__AudioPort))
      buffers[index] = addChannel(base, busOf(base, port));
    else if (isA(LV2_CORE__CVPort))
      buffers[index] = addChannel(base, NULL);
    else if (isA(LV2_ATOM__AtomPort))
      readAtoms(port), buffers[index] = port->sequence;
    else if (!has(LV2_CORE__connectionOptional))
      return fail("its port \"%s\" is of a kind that Wavedesk lacks", port->symbol);
    // Notes go to the first port that takes them.
    port->takesMidi &= !base->takesNotes;
    base->takesNotes |= port->takesMidi;
  }
  return true;
}

void lv2ConnectPorts(Lv2 *lv2) {
  for (uint32_t index = 0; index < lv2->portCount; index++)
    lilv_instance_connect_port(lv2->instance, index, buffers[index]);
}
