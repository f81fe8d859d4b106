#include "commands.h"

#include <string.h>

#include "audio.h"
#include "editor.h"
#include "messages.h"
#include "platform.h"
#include "probe.h"
#include "rack.h"
#include "settings.h"
#include "state.h"

static const Bytes *command;
static size_t offset;

// It lasts until the next piece is read.
static const Bytes *nextPiece(void) {
  static Bytes piece;
  piece.size = 0;
  if (!bytesTakePiece(command, &offset, &piece)) bytesAppend(&piece, "", 0);
  return &piece;
}

static const char *nextText(void) {
  return (const char *)nextPiece()->data;
}

static double nextNumber(void) {
  const Bytes *piece = nextPiece();
  double number = 0;
  if (piece->size == sizeof number) memcpy(&number, piece->data, sizeof number);
  return number;
}

static const Format *nextFormat(void) {
  const char *name = nextText();
  return strcmp(name, "clap") == 0 ? &CLAP_FORMAT : strcmp(name, "vst3") == 0 ? &VST3_FORMAT : &LV2_FORMAT;
}

// A count of files, a name and a path for each, and then the state.
static const Bytes *nextState(void) {
  for (int count = (int)nextNumber(); count > 0; count--) {
    char name[TEXT_BYTES] = "";
    strncat(name, nextText(), sizeof name - 1);
    stateKnowFile(name, nextText());
  }
  return nextPiece();
}

static bool replyPlainly(bool isDone) {
  if (isDone) sayBegin("reply"), sayEnd();
  return isDone;
}

static void sayParam(const Param *param) {
  sayOpen(NULL, '{');
  sayText("id", param->id);
  sayText("name", param->name);
  sayText("unit", param->unit);
  sayText("group", param->group);
  sayNumber("min", param->min);
  sayNumber("max", param->max);
  sayNumber("default", param->initial);
  sayText("scale", param->isToggle        ? "toggle"
                   : param->isList        ? "list"
                   : param->isInteger     ? "integer"
                   : param->isLogarithmic ? "log"
                                          : "linear");
  sayOpen("choices", '[');
  for (uint32_t index = 0; index < param->choiceCount; index++) {
    sayOpen(NULL, '{');
    sayNumber("value", param->choices[index].value);
    sayText("label", param->choices[index].label);
    sayClose('}');
  }
  sayClose(']');
  sayClose('}');
}

static bool list(void) {
  const Format *format = nextFormat();
  return replyPlainly(format->list(nextText()));
}

static bool open(void) {
  rack.format = nextFormat();
  rack.setup.path = copyText(nextText());
  rack.setup.id = copyText(nextText());
  rack.setup.sampleRate = nextNumber();
  rack.setup.blockFrames = (uint32_t)nextNumber();
  rack.setup.isLive = nextNumber() != 0;
  rack.channelCount = (uint32_t)nextNumber();
  if (!rackOpen(nextState())) return false;
  Plugin *plugin = rack.copies[0];
  sayBegin("reply");
  sayNumber("inputs", plugin->input.count);
  sayNumber("keyInputs", plugin->key.count);
  sayNumber("outputs", plugin->output.count);
  sayFlag("takesNotes", plugin->takesNotes);
  sayFlag("hasEditor", plugin->hasEditor);
  sayOpen("params", '[');
  for (uint32_t index = 0; index < plugin->paramCount; index++) sayParam(&plugin->params[index]);
  sayClose(']');
  sayOpen("presets", '[');
  if (rack.format->sayPresets) rack.format->sayPresets(plugin);
  sayClose(']');
  saySettings();
  sayEnd();
  return true;
}

static bool set(void) {
  while (offset < command->size) {
    uint32_t param = (uint32_t)nextNumber();
    settingsGive(param, nextNumber());
  }
  return replyPlainly(true);
}

static bool measure(void) {
  double bpm = nextNumber();
  probe(bpm, nextNumber());
  return true;
}

static bool start(void) {
  // Some plug-ins know their latency only once they have run, and some then restart.
  if (nextNumber() != 0) rackProcessSilence(), rackServe();
  if (!audioStart(nextText())) return false;
  sayBegin("reply");
  sayNumber("latencyFrames", rack.copies[0]->latencyFrames);
  sayEnd();
  return true;
}

static bool save(void) {
  stateTake();
  sayBegin("reply");
  sayState();
  sayEnd();
  return true;
}

static bool replyWithState(bool isLoaded, bool isUsers) {
  if (!isLoaded) return false;
  settingsRead(rack.format, rack.copies[0], isUsers);
  save();
  editorForgetChanges();
  settingsYieldToEngine();
  return true;
}

static bool load(void) {
  return replyWithState(rackLoad(nextState(), 0), false);
}

static bool preset(void) {
  return replyWithState(rackLoadPreset(nextText()), true);
}

static bool toText(void) {
  sayBegin("reply");
  sayOpen("texts", '[');
  while (offset < command->size) {
    uint32_t param = (uint32_t)nextNumber();
    double value = nextNumber();
    char text[TEXT_BYTES] = "";
    bool canAsk = rack.format->toText && param < rack.copies[0]->paramCount;
    sayText(NULL, canAsk && rack.format->toText(rack.copies[0], param, value, text) ? text : "");
  }
  sayClose(']');
  sayEnd();
  return true;
}

static bool fromText(void) {
  uint32_t param = (uint32_t)nextNumber();
  double value = 0;
  bool canAsk = rack.format->fromText && param < rack.copies[0]->paramCount;
  bool isRead = canAsk && rack.format->fromText(rack.copies[0], param, nextText(), &value);
  sayBegin("reply");
  if (isRead) sayNumber("value", value);
  sayEnd();
  return true;
}

static bool show(void) {
  return replyPlainly(editorOpen(nextText()));
}

static bool hide(void) {
  editorClose();
  return replyPlainly(true);
}

static void obeyRest(void) {
  static const struct {
    const char *name;
    bool (*run)(void);
    bool needsPlugin;
  } COMMANDS[] = {
      {"list", list, false},    {"open", open, false},        {"set", set, true},   {"probe", measure, true},
      {"start", start, true},   {"save", save, true},         {"load", load, true}, {"preset", preset, true},
      {"toText", toText, true}, {"fromText", fromText, true}, {"show", show, true}, {"hide", hide, true},
  };
  const char *name = nextText();
#ifdef __linux__
  // The command that follows leaves this process as it was, so that it can try one plug-in after another.
  if (strcmp(name, "apart") == 0) {
    if (!workApart(obeyRest)) sayRefusal();
    return;
  }
#endif
  size_t index = 0, count = sizeof COMMANDS / sizeof *COMMANDS;
  while (index < count && strcmp(COMMANDS[index].name, name) != 0) index++;
  bool isInOrder = index < count && COMMANDS[index].needsPlugin == rack.isOpen;
  if (!(isInOrder ? COMMANDS[index].run() : fail("the host cannot do \"%s\" now", name))) sayRefusal();
}

void obey(const Bytes *received) {
  command = received;
  offset = 0;
  obeyRest();
}
