// The least that a host can do: one process and one thread, which runs chains of stereo LV2 plug-ins over
// audio that is in memory. Its arguments are the chains' count, the seconds, a file of stereo floats, and the
// chain's plug-ins.
#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/urid/urid.h>
#include <lv2/worker/worker.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xmmintrin.h>

enum { RATE = 48000, BLOCK = 512, MOST = 64, ATOM_BYTES = 1 << 20, LOOP_BLOCKS = 900 };

typedef struct {
  LilvInstance *instance;
  LV2_Atom_Sequence *output;
} Running;

static float source[LOOP_BLOCKS][2][BLOCK], signals[MOST + 1][2][BLOCK], silence[BLOCK];

static LV2_URID map(void *handle, const char *uri) {
  static char *uris[1 << 14];
  LV2_URID id = 1;
  (void)handle;
  while (uris[id] && strcmp(uris[id], uri) != 0) id++;
  if (!uris[id]) uris[id] = strdup(uri);
  return id;
}

static LV2_Worker_Status dropWork(void *handle, uint32_t size, const void *data) {
  (void)handle, (void)size, (void)data;
  return LV2_WORKER_SUCCESS;
}

static Running start(LilvWorld *world, const char *uri, int place) {
  static int32_t block = BLOCK;
  static LV2_URID_Map mapper = {NULL, map};
  static LV2_Worker_Schedule worker = {NULL, dropWork};
  const LV2_Options_Option options[] = {
      {LV2_OPTIONS_INSTANCE, 0, map(NULL, LV2_BUF_SIZE__maxBlockLength), 4, map(NULL, LV2_ATOM__Int), &block},
      {0}};
  const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &mapper},
                                   &(LV2_Feature){LV2_OPTIONS__options, (void *)options},
                                   &(LV2_Feature){LV2_WORKER__schedule, &worker}, NULL};
  const LilvPlugin *plugin =
      lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), lilv_new_uri(world, uri));
  Running running = {lilv_plugin_instantiate(plugin, RATE, features), NULL};
  uint32_t count = lilv_plugin_get_num_ports(plugin), channels[2] = {0};
  float *values = calloc(count, sizeof *values);
  lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, values);
  for (uint32_t index = 0; index < count; index++) {
    const LilvPort *port = lilv_plugin_get_port_by_index(plugin, index);
    int isOutput = lilv_port_is_a(plugin, port, lilv_new_uri(world, LV2_CORE__OutputPort));
    void *buffer = &values[index];
    if (lilv_port_is_a(plugin, port, lilv_new_uri(world, LV2_CORE__AudioPort))) {
      buffer = channels[isOutput] < 2 ? signals[place + isOutput][channels[isOutput]++] : silence;
    } else if (lilv_port_is_a(plugin, port, lilv_new_uri(world, LV2_ATOM__AtomPort))) {
      LV2_Atom_Sequence *sequence = buffer = calloc(1, ATOM_BYTES);
      sequence->atom = (LV2_Atom){sizeof sequence->body, map(NULL, LV2_ATOM__Sequence)};
      if (isOutput) running.output = sequence;
    }
    lilv_instance_connect_port(running.instance, index, buffer);
  }
  lilv_instance_activate(running.instance);
  return running;
}

int main(int count, char **words) {
  static Running running[MOST];
  static float frame[2];
  int chains = atoi(words[1]), length = count - 4;
  FILE *file = fopen(words[3], "rb");
  for (int at = 0; at < LOOP_BLOCKS * BLOCK && fread(frame, sizeof frame, 1, file) == 1; at++)
    source[at / BLOCK][0][at % BLOCK] = frame[0], source[at / BLOCK][1][at % BLOCK] = frame[1];
  LilvWorld *world = lilv_world_new();
  lilv_world_load_all(world);
  for (int index = 0; index < chains * length; index++)
    running[index] = start(world, words[4 + index % length], index % length);
  // As the real host does.
  _mm_setcsr(_mm_getcsr() | 0x8040);
  for (int block = 0; block < atoi(words[2]) * RATE / BLOCK; block++) {
    for (int index = 0; index < chains * length; index++) {
      if (index % length == 0) memcpy(signals[0], source[block % LOOP_BLOCKS], sizeof signals[0]);
      if (running[index].output) running[index].output->atom.size = ATOM_BYTES - sizeof(LV2_Atom);
      lilv_instance_run(running[index].instance, BLOCK);
    }
  }
  return 0;
}
