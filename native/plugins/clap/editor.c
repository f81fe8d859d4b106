#include "clap.h"

#if defined(_WIN32)
static const char API[] = "win32";
#elif defined(__APPLE__)
static const char API[] = "cocoa";
#else
static const char API[] = "x11";
#endif

bool clapHasEditor(const Clap *clap) {
  return clap->gui && clap->gui->supports(clap->plugin, API, false);
}

bool clapOpenEditor(Plugin *plugin, void *parent, Size *size, bool *isResizable) {
  const Clap *clap = (Clap *)plugin;
  const ClapGui *gui = clap->gui;
  if (!gui->create(clap->plugin, API, false)) return false;
  if (!gui->setParent(clap->plugin, &(ClapWindow){API, parent})) {
    gui->destroy(clap->plugin);
    return false;
  }
  *isResizable = gui->canResize(clap->plugin);
  gui->size(clap->plugin, &size->width, &size->height);
  gui->show(clap->plugin);
  return true;
}

void clapResizeEditor(Plugin *plugin, Size *size) {
  const Clap *clap = (Clap *)plugin;
  clap->gui->adjustSize(clap->plugin, &size->width, &size->height);
  clap->gui->setSize(clap->plugin, size->width, size->height);
}

void clapCloseEditor(Plugin *plugin) {
  const Clap *clap = (Clap *)plugin;
  clap->gui->hide(clap->plugin);
  clap->gui->destroy(clap->plugin);
}
