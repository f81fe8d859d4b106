// An LV2 editor of the system's own kind. One that needs GTK or Qt from its host is not offered.
#include <lv2/data-access/data-access.h>
#include <lv2/instance-access/instance-access.h>
#include <math.h>
#include <string.h>

#include "../editor.h"
#include "../settings.h"
#include "lv2.h"

#ifdef __APPLE__
static const char KIND[] = LV2_UI__CocoaUI;
#else
static const char KIND[] = LV2_UI__X11UI;
#endif

void lv2FindEditor(Lv2 *lv2) {
  const LilvUIs *editors = lilv.plugin_get_uis(lv2->description);
  if (!editors) return;
  EACH(uis, item, editors) {
    const LilvUI *editor = lilv.uis_get(editors, item);
    if (lilv.ui_is_a(editor, node(KIND))) lv2->editorDescription = editor;
  }
  lv2->base.hasEditor = lv2->editorDescription;
}

static void onWrite(void *handle, uint32_t port, uint32_t size, uint32_t protocol, const void *data) {
  Lv2 *lv2 = handle;
  const LV2_Atom *atom = data;
  if (protocol == 0 && size == sizeof(float) && lv2->editor)
    settingsEdit(findParam(&lv2->base, port), *(const float *)data, false);
  if (protocol != 0 && size >= sizeof *atom && atom->size <= size - sizeof *atom)
    post(&lv2->fromEditor, port, data, size);
}

static void onTouch(void *handle, uint32_t port, bool isTouched) {
  settingsTouch(findParam(handle, port), isTouched);
}

static int onResize(void *handle, int width, int height) {
  (void)handle;
  if (width > 0 && height > 0) editorRequestSize((Size){(uint32_t)width, (uint32_t)height});
  return 0;
}

static uint32_t indexOfPort(void *handle, const char *symbol) {
  const Lv2 *lv2 = handle;
  for (uint32_t index = 0; index < lv2->portCount; index++)
    if (strcmp(lv2->ports[index].symbol, symbol) == 0) return index;
  return LV2UI_INVALID_PORT_INDEX;
}

static const LV2UI_Descriptor *loadEditor(const LilvUI *description) {
  void *module = moduleOpen(lilv.file_uri_parse(textOf(lilv.ui_get_binary_uri(description)), NULL));
  LV2UI_DescriptorFunction describe =
      module ? (LV2UI_DescriptorFunction)libraryFind(module, "lv2ui_descriptor") : NULL;
  const LV2UI_Descriptor *type = NULL;
  for (uint32_t index = 0; describe && (type = describe(index)); index++)
    if (strcmp(type->URI, textOf(lilv.ui_get_uri(description))) == 0) break;
  return type;
}

bool lv2OpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable) {
  static LV2_Extension_Data_Feature extensions;
  static LV2UI_Resize resize = {NULL, onResize};
  static LV2UI_Touch touch;
  static LV2UI_Port_Map portMap;
  static LV2_Feature own[7];
  static const LV2_Feature *features[24];
  Lv2 *lv2 = (Lv2 *)plugin;
  // The editor asks for its size, or else its window has one.
  (void)size, (void)isResizable;
  if (!lv2->editorType && !(lv2->editorType = loadEditor(lv2->editorDescription))) return false;
  extensions.data_access = lv2->instance->lv2_descriptor->extension_data;
  touch = (LV2UI_Touch){lv2, onTouch};
  portMap = (LV2UI_Port_Map){lv2, indexOfPort};
  own[0] = (LV2_Feature){LV2_UI__parent, parent};
  own[1] = (LV2_Feature){LV2_UI__resize, &resize};
  own[2] = (LV2_Feature){LV2_UI__touch, &touch};
  own[3] = (LV2_Feature){LV2_UI__portMap, &portMap};
  own[4] = (LV2_Feature){LV2_UI__idleInterface, NULL};
  own[5] = (LV2_Feature){LV2_INSTANCE_ACCESS_URI, lv2->instance->lv2_handle};
  own[6] = (LV2_Feature){LV2_DATA_ACCESS_URI, &extensions};
  size_t count = 0;
  for (; count < sizeof own / sizeof *own; count++) features[count] = &own[count];
  for (const LV2_Feature *const *shared = lv2->features; *shared; shared++) features[count++] = *shared;

  LV2UI_Widget widget;
  const char *bundle = lilv.file_uri_parse(textOf(lilv.ui_get_bundle_uri(lv2->editorDescription)), NULL);
  lv2->editor = lv2->editorType->instantiate(lv2->editorType, plugin->setup->id, bundle, onWrite, lv2,
                                             &widget, features);
  for (uint32_t index = 0; index < lv2->portCount; index++) lv2->ports[index].shownValue = NAN;
  return lv2->editor;
}

static void tell(const Lv2 *lv2, uint32_t port, uint32_t size, uint32_t protocol, const void *data) {
  if (lv2->editorType->port_event) lv2->editorType->port_event(lv2->editor, port, size, protocol, data);
}

void lv2Show(Plugin *plugin, uint32_t param, double value) {
  tell((Lv2 *)plugin, plugin->params[param].key, sizeof(float), 0, &(float){(float)value});
}

void lv2TickEditor(Plugin *plugin) {
  Lv2 *lv2 = (Lv2 *)plugin;
  for (uint32_t index = 0; index < lv2->portCount; index++) {
    Port *port = &lv2->ports[index];
    if (port->kind != CONTROL_PORT || port->isInput || port->value == port->shownValue) continue;
    port->shownValue = port->value;
    tell(lv2, index, sizeof(float), 0, &port->shownValue);
  }
  for (const Letter *letter = NULL; (letter = nextLetter(&lv2->toEditor, letter));)
    tell(lv2, letter->port, letter->size, mapUri(LV2_ATOM__eventTransfer), letter + 1);
  const LV2UI_Descriptor *type = lv2->editorType;
  const LV2UI_Idle_Interface *idler =
      type->extension_data ? type->extension_data(LV2_UI__idleInterface) : NULL;
  if (idler && idler->idle(lv2->editor) != 0) editorRequestClose();
}

void lv2CloseEditor(Plugin *plugin) {
  Lv2 *lv2 = (Lv2 *)plugin;
  LV2UI_Handle editor = lv2->editor;
  lv2->editor = NULL;
  lv2->editorType->cleanup(editor);
}
