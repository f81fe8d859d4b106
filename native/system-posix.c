#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "system.h"

enum { ORPHAN_MS = 20000 };

static int engine = -1;

bool acceptEngine(const char *address) {
  // A signal to all of a user's processes must leave the device running until the take is finished.
  // The last two become errors, which we and PulseAudio's shared memory can cope with.
  const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};
  for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) signal(signals[index], SIG_IGN);

  struct sockaddr_un name = {.sun_family = AF_UNIX};
  if (strlen(address) >= sizeof name.sun_path) return false;
  memcpy(name.sun_path, address, strlen(address));
  struct pollfd listener = {.fd = socket(AF_UNIX, SOCK_STREAM, 0), .events = POLLIN};
  if (bind(listener.fd, (struct sockaddr *)&name, sizeof name) == 0 && listen(listener.fd, 1) == 0 &&
      poll(&listener, 1, ORPHAN_MS) == 1)
    engine = accept(listener.fd, NULL, NULL);
  close(listener.fd);

  // The socket has a folder to itself, which an engine that is killed could not remove.
  unlink(address);
  char *slash = strrchr(name.sun_path, '/');
  if (slash) *slash = '\0';
  rmdir(name.sun_path);
  return engine >= 0;
}

bool receiveBytes(void *target, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    ssize_t count = read(engine, (char *)target + done, bytes - done);
    if (count > 0) done += (size_t)count;
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
  }
  return true;
}

bool sendBytes(const void *source, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    ssize_t count = write(engine, (const char *)source + done, bytes - done);
    if (count > 0) done += (size_t)count;
    if (count < 0 && errno != EINTR) return false;
  }
  return true;
}

// A pipe, because macOS has no unnamed semaphores.
struct Bell {
  int ends[2];
};

Bell *bellCreate(void) {
  Bell *bell = malloc(sizeof *bell);
  if (bell && pipe(bell->ends) == 0 && fcntl(bell->ends[1], F_SETFL, O_NONBLOCK) == 0) return bell;
  free(bell);
  return NULL;
}

void bellRing(Bell *bell) {
  // It fails only when the pipe is full, and has rung enough.
  ssize_t ignored = write(bell->ends[1], "", 1);
  (void)ignored;
}

void bellWait(Bell *bell) {
  char rings[256];
  ssize_t ignored = read(bell->ends[0], rings, sizeof rings);
  (void)ignored;
}

static void *runThread(void *run) {
  ((Function)run)();
  return NULL;
}

bool startThread(void (*run)(void)) {
  pthread_t thread;
  return pthread_create(&thread, NULL, runThread, (void *)run) == 0 && pthread_detach(thread) == 0;
}

void askForRealTime(int priority) {
#ifdef __linux__
  if (sched_getscheduler(0) != SCHED_OTHER) return;
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = priority});
#else
  (void)priority;  // Core Audio's thread has a deadline already.
#endif
}

double clockSeconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void sleepBriefly(void) {
  nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
}

void *libraryOpen(const char *name) {
  return dlopen(name, RTLD_NOW);
}

Function libraryFind(void *library, const char *name) {
  return (Function)dlsym(library, name);
}
