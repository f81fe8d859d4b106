// A VST3 editor, and the objects through which it reaches the host.
#include <string.h>

#include "../editor.h"
#include "../loop.h"
#include "../messages.h"
#include "../settings.h"
#include "vst3.h"

#if defined(_WIN32)
static const char PLATFORM[] = "HWND";
#elif defined(__APPLE__)
static const char PLATFORM[] = "NSView";
#else
static const char PLATFORM[] = "X11EmbedWindowID";
#endif

static void onReadable(void *handler, int descriptor) {
  CALL((DescriptorHandler *)handler, onReady, descriptor);
}

static void onTimer(void *handler, int handle) {
  (void)handle;
  CALL((TimerHandler *)handler, onTimer);
}

static Result addDescriptor(void *self, void *handler, int descriptor) {
  (void)self;
  return loopAddDescriptor(descriptor, onReadable, handler) >= 0 ? VST_OK : VST_FALSE;
}

static Result addTimer(void *self, void *handler, uint64_t periodMs) {
  (void)self;
  return loopAddTimer((uint32_t)periodMs, onTimer, handler) >= 0 ? VST_OK : VST_FALSE;
}

static Result removeDescriptor(void *self, void *handler) {
  (void)self;
  loopRemove(onReadable, handler, -1);
  return VST_OK;
}

static Result removeTimer(void *self, void *handler) {
  (void)self;
  loopRemove(onTimer, handler, -1);
  return VST_OK;
}

static Result queryLoop(void *self, const uint8_t *id, void **found) {
  return offerIf(isId(id, RUN_LOOP_ID) || isId(id, UNKNOWN_ID), self, found);
}

static const Function RUN_LOOP[] = {LASTING(queryLoop), (Function)addDescriptor, (Function)removeDescriptor,
                                    (Function)addTimer, (Function)removeTimer};
Object vstRunLoop = {RUN_LOOP};

static Size sizeOf(const ViewRectangle *area) {
  return (Size){(uint32_t)(area->right - area->left), (uint32_t)(area->bottom - area->top)};
}

static Result resizeView(void *self, View *view, ViewRectangle *area) {
  (void)self;
  editorRequestSize(sizeOf(area));
  return CALL(view, onSize, area);
}

static Result queryFrame(void *self, const uint8_t *id, void **found) {
  if (isId(id, RUN_LOOP_ID)) return offerIf(true, &vstRunLoop, found);
  return offerIf(isId(id, FRAME_ID) || isId(id, UNKNOWN_ID), self, found);
}

static const Function FRAME[] = {LASTING(queryFrame), (Function)resizeView};
static Object frame = {FRAME};

static Result touch(const Handler *handler, uint32_t id, bool isTouched) {
  if (handler->owner->view) settingsTouch(findParam(&handler->owner->base, id), isTouched);
  return VST_OK;
}

static Result beginEdit(const Handler *handler, uint32_t id) {
  return touch(handler, id, true);
}

static Result endEdit(const Handler *handler, uint32_t id) {
  return touch(handler, id, false);
}

static Result performEdit(const Handler *handler, uint32_t id, double value) {
  const Vst3 *vst = handler->owner;
  if (vst->view) settingsEdit(findParam(&vst->base, id), CALL(vst->controller, toPlain, id, value), false);
  return VST_OK;
}

static Result restart(const Handler *handler, int32_t flags) {
  Plugin *plugin = &handler->owner->base;
  if (flags & VST_NEW_VALUES && plugin->isFirst) editorNoteChange(true);
  if (flags & (VST_RELOAD | VST_NEW_LATENCY) && handler->owner->isProcessing) plugin->wantsService = true;
  return VST_OK;
}

static Result setDirty(void *self, uint8_t isDirty) {
  (void)self;
  if (isDirty) editorNoteChange(false);
  return VST_OK;
}

// Edits that come together are one gesture anyway, and only the user opens an editor.
static Result decline(void *self) {
  (void)self;
  return VST_FALSE;
}

static Result queryHandler(void *self, const uint8_t *id, void **found) {
  static const Function SECOND[] = {LASTING(offerNothing), (Function)setDirty, (Function)decline,
                                    (Function)decline, (Function)decline};
  static Object second = {SECOND};
  if (isId(id, HANDLER_2_ID)) return offerIf(true, &second, found);
  return offerIf(isId(id, HANDLER_ID) || isId(id, UNKNOWN_ID), self, found);
}

Handler vstHandlerFor(Vst3 *vst) {
  static const Function METHODS[] = {LASTING(queryHandler), (Function)beginEdit, (Function)performEdit,
                                     (Function)endEdit, (Function)restart};
  return (Handler){{METHODS}, vst};
}

bool vstOpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable) {
  Vst3 *vst = (Vst3 *)plugin;
  // An editor takes its first values from the controller.
  for (uint32_t param = 0; param < plugin->paramCount; param++) vstShow(plugin, param, settingsValue(param));
  View *view = CALL(vst->controller, createView, "editor");
  if (!view) return fail("it has no editor");
  CALL(view, setFrame, &frame);
  if (CALL(view, supports, PLATFORM) != VST_OK || CALL(view, attach, parent, PLATFORM) != VST_OK) {
    CALL(view, release);
    return false;
  }
  ViewRectangle area = {0};
  if (CALL(view, size, &area) == VST_OK) *size = sizeOf(&area);
  *isResizable = CALL(view, canResize) == VST_OK;
  vst->view = view;
  return true;
}

void vstShow(Plugin *plugin, uint32_t param, double value) {
  Controller *controller = ((Vst3 *)plugin)->controller;
  uint32_t id = plugin->params[param].key;
  double position = CALL(controller, fromPlain, id, value);
  CALL(controller, setValue, id, position);
}

void vstTickEditor(Plugin *plugin) {
  static Queue taken[MOST_QUEUES];
  Vst3 *vst = (Vst3 *)plugin;
  lockTake(vst->lock);
  int32_t count = vst->reports.count;
  memcpy(taken, vst->reports.queues, (size_t)count * sizeof *taken);
  vst->reports.count = 0;
  lockRelease(vst->lock);
  for (int32_t index = 0; index < count; index++)
    CALL(vst->controller, setValue, taken[index].id, taken[index].values[0]);
}

void vstResizeEditor(Plugin *plugin, Size *size) {
  View *view = ((Vst3 *)plugin)->view;
  ViewRectangle area = {0, 0, (int32_t)size->width, (int32_t)size->height};
  CALL(view, constrain, &area);
  CALL(view, onSize, &area);
  *size = sizeOf(&area);
}

void vstCloseEditor(Plugin *plugin) {
  Vst3 *vst = (Vst3 *)plugin;
  CALL(vst->view, remove);
  CALL(vst->view, setFrame, NULL);
  CALL(vst->view, release);
  vst->view = NULL;
}
