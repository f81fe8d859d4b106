#pragma once
#include "../plugin.h"
#include "abi.h"

typedef union {
  ClapEvent head;
  ClapNote note;
  ClapValue value;
  ClapMidi midi;
} AnyClapEvent;

typedef struct {
  Plugin base;
  struct ClapHost host;
  ClapPlugin *plugin;
  const ClapParams *params;
  const ClapGui *gui;
  const ClapDuration *tail;
  ClapProcess process;
  AnyClapEvent *events;
  uint32_t eventCount, dialects;
  bool isActive, isProcessing;
  _Atomic bool wantsRestart, wantsCallback;
} Clap;

// host.c
struct ClapHost clapHostFor(Clap *clap);
// Whether the calling thread now stands for the plug-in's audio thread.
extern _Thread_local bool isClapAudioThread;
void clapReadLatency(Clap *clap);

// process.c
void clapConnect(Clap *clap);
bool clapActivate(Plugin *plugin);
bool clapProcess(Plugin *plugin, const Block *block);
void clapReset(Plugin *plugin);
void clapServe(Plugin *plugin);

// editor.c
bool clapHasEditor(const Clap *clap);
bool clapOpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable);
void clapResizeEditor(Plugin *plugin, Size *size);
void clapCloseEditor(Plugin *plugin);
