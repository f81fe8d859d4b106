// Xlib is loaded when the first editor opens, so a machine without it still runs plug-ins.
#include "messages.h"
#include "window.h"

#if __has_include(<X11/Xlib.h>)
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <string.h>

#include "platform.h"

// clang-format off
#define FUNCTIONS(F) \
  F(XInitThreads) F(XOpenDisplay) F(XSetErrorHandler) F(XCreateSimpleWindow) F(XDestroyWindow) F(XSelectInput) \
  F(XInternAtom) F(XChangeProperty) F(XSetWMProtocols) F(XSetWMNormalHints) F(XSetClassHint) F(XStoreName) \
  F(XResizeWindow) F(XMapRaised) F(XSync) F(XPending) F(XNextEvent) F(XQueryTree) F(XGetWindowAttributes) F(XFree)
// clang-format on
#define DECLARE(name) __typeof__(name) *name;
#define FIND(name) &&(x.name = (__typeof__(name) *)libraryFind(library, #name))

static struct { FUNCTIONS(DECLARE) } x;
static Display *display;
static Window window;
static Atom closing;

// Xlib's own handler would end the process, and with it the sound, over a window that has just gone.
static int ignoreError(Display *source, XErrorEvent *error) {
  (void)source, (void)error;
  return 0;
}

static bool connectToDisplay(void) {
  void *library = libraryOpen("libX11.so.6");
  if (!(library FUNCTIONS(FIND))) return fail("libX11 is not installed");
  x.XInitThreads();
  if (!(display = x.XOpenDisplay(NULL))) return fail("there is no X11 display");
  x.XSetErrorHandler(ignoreError);
  closing = x.XInternAtom(display, "WM_DELETE_WINDOW", False);
  return true;
}

void *windowCreate(const char *title) {
  if (!display && !connectToDisplay()) return NULL;
  window = x.XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 640, 480, 0, 0, 0);
  x.XSelectInput(display, window, StructureNotifyMask | EnterWindowMask | FocusChangeMask);
  x.XSetWMProtocols(display, window, &closing, 1);
  x.XSetClassHint(display, window, &(XClassHint){"wavedesk-plugin", "Wavedesk"});
  x.XStoreName(display, window, title);
  x.XChangeProperty(display, window, x.XInternAtom(display, "_NET_WM_NAME", False),
                    x.XInternAtom(display, "UTF8_STRING", False), 8, PropModeReplace, (const uint8_t *)title,
                    (int)strlen(title));
  // The plug-in has a connection of its own, which must find the window there.
  x.XSync(display, False);
  return (void *)window;
}

// 0 if the editor has made none.
static Window editorWindow(void) {
  Window root, parent, *children = NULL, first = 0;
  unsigned count = 0;
  if (x.XQueryTree(display, window, &root, &parent, &children, &count) && count > 0) first = children[0];
  if (children) x.XFree(children);
  return first;
}

void windowSetSize(Size size, bool isResizable) {
  XWindowAttributes editor = {.width = 640, .height = 480};
  if (size.width == 0 || size.height == 0) {
    if (editorWindow()) x.XGetWindowAttributes(display, editorWindow(), &editor);
    size = (Size){(uint32_t)editor.width, (uint32_t)editor.height};
  }
  XSizeHints hints = {.flags = isResizable ? 0 : PMinSize | PMaxSize};
  hints.min_width = hints.max_width = (int)size.width;
  hints.min_height = hints.max_height = (int)size.height;
  x.XSetWMNormalHints(display, window, &hints);
  x.XResizeWindow(display, window, size.width, size.height);
  x.XSync(display, False);
}

void windowShow(void) {
  x.XMapRaised(display, window);
  x.XSync(display, False);
}

WindowNews windowTakeNews(void) {
  WindowNews news = {0};
  while (x.XPending(display)) {
    XEvent event;
    x.XNextEvent(display, &event);
    if (event.xany.window != window) continue;
    if (event.type == ClientMessage) news.isClosed |= (Atom)event.xclient.data.l[0] == closing;
    if (event.type == EnterNotify || event.type == FocusIn) news.isVisited = true;
    if (event.type != ConfigureNotify) continue;
    news.isResized = true;
    news.size = (Size){(uint32_t)event.xconfigure.width, (uint32_t)event.xconfigure.height};
  }
  return news;
}

void windowDestroy(void) {
  x.XDestroyWindow(display, window);
  x.XSync(display, False);
}

#else

void *windowCreate(const char *title) {
  (void)title;
  fail("Wavedesk was built without X11's headers (libx11-dev)");
  return NULL;
}

void windowSetSize(Size size, bool isResizable) {
  (void)size, (void)isResizable;
}

void windowShow(void) {
}

WindowNews windowTakeNews(void) {
  return (WindowNews){0};
}

void windowDestroy(void) {
}

#endif
