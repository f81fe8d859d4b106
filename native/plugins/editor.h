// The plug-in's own editor, and what the session is told of the work done in it.
#pragma once
#include "plugin.h"

bool editorOpen(const char *title);
void editorClose(void);
bool editorIsOpen(void);

// The state that the plug-in has now came from the session, and is no news.
void editorForgetChanges(void);

// These are for the formats, from any thread.
void editorRequestSize(Size size);
void editorRequestClose(void);
// The plug-in says that its state has changed, or its values without a move, as when it loads a preset.
void editorNoteChange(bool hasNewValues);
