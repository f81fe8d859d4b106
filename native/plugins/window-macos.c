// AppKit through the Objective-C runtime, loaded when the first editor opens. So the build needs no Apple
// SDK.
#include "messages.h"
#include "platform.h"
#include "window.h"

typedef void *Object;
typedef struct {
  double width, height;
} Extent;
typedef struct {
  double x, y;
  Extent extent;
} Rectangle;

enum { TITLED = 1, CLOSABLE = 2, MINIATURISABLE = 4, BUFFERED = 2, ACCESSORY_APPLICATION = 1 };

static Object (*classNamed)(const char *), (*selector)(const char *), (*pushPool)(void);
static void (*popPool)(Object);
static Function sendMessage;
static Object application, window;

// A message must be sent through a pointer of the method's own type.
#define SEND(Result, ...) ((Result(*)(Object, Object, ##__VA_ARGS__))sendMessage)

static Object ask(Object target, const char *name) {
  return SEND(Object)(target, selector(name));
}

static bool holds(Object target, const char *name) {
  return SEND(signed char)(target, selector(name));
}

static void give(Object target, const char *name, Object value) {
  SEND(void, Object)(target, selector(name), value);
}

static Object stringOf(const char *text) {
  return SEND(Object, const char *)(classNamed("NSString"), selector("stringWithUTF8String:"), text);
}

static bool startApplication(void) {
  void *kit = libraryOpen("/System/Library/Frameworks/AppKit.framework/AppKit");
  if (!kit) return fail("AppKit cannot be loaded");
  classNamed = (Object(*)(const char *))libraryFind(kit, "objc_getClass");
  selector = (Object(*)(const char *))libraryFind(kit, "sel_registerName");
  pushPool = (Object(*)(void))libraryFind(kit, "objc_autoreleasePoolPush");
  popPool = (void (*)(Object))libraryFind(kit, "objc_autoreleasePoolPop");
  sendMessage = libraryFind(kit, "objc_msgSend");
  application = ask(classNamed("NSApplication"), "sharedApplication");
  SEND(signed char, long)(application, selector("setActivationPolicy:"), ACCESSORY_APPLICATION);
  ask(application, "finishLaunching");
  return true;
}

void *windowCreate(const char *title) {
  if (!application && !startApplication()) return NULL;
  Object pool = pushPool();
  window = SEND(Object, Rectangle, unsigned long, unsigned long, signed char)(
      ask(classNamed("NSWindow"), "alloc"), selector("initWithContentRect:styleMask:backing:defer:"),
      (Rectangle){0, 0, {640, 480}}, TITLED | CLOSABLE | MINIATURISABLE, BUFFERED, 0);
  SEND(void, signed char)(window, selector("setReleasedWhenClosed:"), 0);
  Object name = stringOf(title);
  if (name) give(window, "setTitle:", name);
  ask(window, "center");
  popPool(pool);
  return ask(window, "contentView");
}

// The frame cannot be dragged: an editor that resizes does so with a handle of its own.
void windowSetSize(Size size, bool isResizable) {
  (void)isResizable;
  if (size.width > 0)
    SEND(void, Extent)(window, selector("setContentSize:"), (Extent){size.width, size.height});
}

void windowShow(void) {
  give(window, "makeKeyAndOrderFront:", NULL);
  SEND(void, signed char)(application, selector("activateIgnoringOtherApps:"), 1);
}

static void pumpEvents(void) {
  Object pool = pushPool(), mode = stringOf("kCFRunLoopDefaultMode"), event;
  while ((event = SEND(Object, unsigned long, Object, Object, signed char)(
              application, selector("nextEventMatchingMask:untilDate:inMode:dequeue:"), ~0ul, NULL, mode, 1)))
    give(application, "sendEvent:", event);
  ask(application, "updateWindows");
  popPool(pool);
}

WindowNews windowTakeNews(void) {
  pumpEvents();
  WindowNews news = {.isVisited = holds(window, "isKeyWindow")};
  news.isClosed = !holds(window, "isVisible") && !holds(window, "isMiniaturized");
  return news;
}

void windowDestroy(void) {
  ask(window, "close");
  ask(window, "release");
  pumpEvents();
}
