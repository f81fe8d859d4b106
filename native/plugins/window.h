// The one window that a plug-in draws its editor in.
#pragma once
#include "plugin.h"

typedef struct {
  bool isClosed, isResized;
  // The pointer or the keyboard's focus has come to it.
  bool isVisited;
  Size size;
} WindowNews;

// Gives the parent for the editor, still hidden: an X11 window, an HWND or an NSView. On null see `fail`.
void *windowCreate(const char *title);
void windowSetSize(Size size, bool isResizable);
// Also brings it to the front.
void windowShow(void);
WindowNews windowTakeNews(void);
void windowDestroy(void);
