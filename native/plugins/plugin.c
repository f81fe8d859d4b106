#include "plugin.h"

float *addChannel(const Plugin *plugin, Bus *bus) {
  // Some plug-ins use aligned vector loads. The buffers last as long as the process.
  enum { ALIGNMENT = 64 };
  char *memory = allocate(plugin->setup->blockFrames * sizeof(float) + ALIGNMENT, 1);
  float *channel = (float *)(void *)(memory + ALIGNMENT - (uintptr_t)memory % ALIGNMENT);
  if (bus && bus->count < MOST_CHANNELS) bus->channels[bus->count++] = channel;
  return channel;
}

uint32_t findParam(const Plugin *plugin, uint32_t key) {
  uint32_t index = 0;
  while (index < plugin->paramCount && plugin->params[index].key != key) index++;
  return index;
}

void nameSteps(const Format *format, Plugin *plugin, uint32_t index, uint32_t steps) {
  Param *param = &plugin->params[index];
  if (steps == 0 || steps >= MOST_CHOICES || !plugin->isFirst) return;
  param->choices = allocate(steps + 1, sizeof(Choice));
  for (uint32_t step = 0; step <= steps; step++) {
    char text[TEXT_BYTES] = "";
    double value = param->min + (param->max - param->min) * step / steps;
    if (!format->toText(plugin, index, value, text)) return;
    param->choices[step] = (Choice){value, copyText(text)};
  }
  param->choiceCount = steps + 1;
}
