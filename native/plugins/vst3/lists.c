// The lists of changes and events that go into a block and come out of it. None allocates once it is made.
#include "vst3.h"

static uint32_t idOf(const Queue *queue) {
  return queue->id;
}

static int32_t countPoints(const Queue *queue) {
  return queue->count;
}

static Result getPoint(const Queue *queue, int32_t index, int32_t *frame, double *value) {
  if (index < 0 || index >= queue->count) return VST_FALSE;
  *frame = queue->frames[index];
  *value = queue->values[index];
  return VST_OK;
}

// A full queue still ends on the latest value.
static Result addPoint(Queue *queue, int32_t frame, double value, int32_t *index) {
  bool isNew = queue->count == 0 || (queue->count < MOST_POINTS && queue->frames[queue->count - 1] != frame);
  queue->count += isNew;
  queue->frames[queue->count - 1] = frame;
  queue->values[queue->count - 1] = value;
  if (index) *index = queue->count - 1;
  return VST_OK;
}

static int32_t countQueues(const Changes *changes) {
  return changes->count;
}

static Queue *getQueue(const Changes *changes, int32_t index) {
  return index >= 0 && index < changes->count ? &changes->queues[index] : NULL;
}

static Queue *addQueue(Changes *changes, const uint32_t *id, int32_t *place) {
  int32_t index = 0;
  while (index < changes->count && changes->queues[index].id != *id) index++;
  if (index == changes->capacity) return NULL;
  Queue *queue = &changes->queues[index];
  if (index == changes->count) changes->count++, queue->id = *id, queue->count = 0;
  if (place) *place = index;
  return queue;
}

void addChange(Changes *changes, uint32_t id, int32_t frame, double value) {
  Queue *queue = addQueue(changes, &id, NULL);
  if (queue) addPoint(queue, frame, value, NULL);
}

Changes createChanges(int32_t capacity) {
  static const Function QUEUE[] = {LASTING(offerNothing), (Function)idOf, (Function)countPoints,
                                   (Function)getPoint, (Function)addPoint};
  static const Function CHANGES[] = {LASTING(offerNothing), (Function)countQueues, (Function)getQueue,
                                     (Function)addQueue};
  Changes changes = {{CHANGES}, allocate((size_t)capacity, sizeof(Queue)), 0, capacity};
  for (int32_t index = 0; index < capacity; index++) changes.queues[index].object.methods = QUEUE;
  return changes;
}

static int32_t countEvents(const Events *events) {
  return events->count;
}

static Result getEvent(const Events *events, int32_t index, VstEvent *event) {
  if (index < 0 || index >= events->count) return VST_FALSE;
  *event = events->events[index];
  return VST_OK;
}

// The plug-in's own notes go nowhere.
static Result dropEvent(const Events *events, const VstEvent *event) {
  (void)events, (void)event;
  return VST_OK;
}

Events createEvents(int32_t capacity) {
  static const Function METHODS[] = {LASTING(offerNothing), (Function)countEvents, (Function)getEvent,
                                     (Function)dropEvent};
  return (Events){{METHODS}, allocate((size_t)capacity, sizeof(VstEvent)), 0};
}
