#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "loop.h"
#include "messages.h"
#include "platform.h"

static int commands, messages, pulses, requests, replies, waking[2];

static bool readAll(int descriptor, void *target, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    ssize_t count = read(descriptor, (char *)target + done, bytes - done);
    if (count > 0) done += (size_t)count;
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
  }
  return true;
}

static bool writeAll(int descriptor, const void *source, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    ssize_t count = write(descriptor, (const char *)source + done, bytes - done);
    if (count > 0) done += (size_t)count;
    if (count < 0 && errno != EINTR) return false;
  }
  return true;
}

static int setAside(int stream) {
  int kept = fcntl(stream, F_DUPFD_CLOEXEC, 3), nowhere = open("/dev/null", O_RDWR);
  dup2(nowhere, stream);
  close(nowhere);
  return kept;
}

void platformStart(void) {
  // Ctrl-C is the engine's to answer. This process ends when its commands do.
  signal(SIGINT, SIG_IGN);
  signal(SIGPIPE, SIG_IGN);
  // The pipes stay open while a core is dumped, and the engine would wait for that long.
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  commands = setAside(0);
  messages = setAside(1);
  pulses = setAside(2);
  if (pipe(waking) != 0) endProcess(1);
  fcntl(waking[0], F_SETFL, O_NONBLOCK);
  fcntl(waking[1], F_SETFL, O_NONBLOCK);
}

bool readCommandBytes(void *target, size_t bytes) {
  return readAll(commands, target, bytes);
}

void writeMessageBytes(const void *source, size_t bytes) {
  writeAll(messages, source, bytes);
}

void writePulse(void) {
  writeAll(pulses, ".", 1);
}

void endProcess(int status) {
  _exit(status);
}

#ifdef __linux__
bool workApart(void (*work)(void)) {
  enum { DONE = 75 };
  pid_t parent = getpid(), child = fork();
  if (child < 0) return fail("no process can be started for it");
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent) work();
    endProcess(DONE);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (WIFSIGNALED(status)) raise(WTERMSIG(status));
  if (WEXITSTATUS(status) != DONE) endProcess(WEXITSTATUS(status));
  return true;
}
#endif

// Open at both ends, so that neither side waits for the other to open it.
static int createFifo(const char *folder, const char *name) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  return mkfifo(path, 0600) == 0 ? open(path, O_RDWR | O_CLOEXEC) : -1;
}

bool channelCreate(const char *address) {
  requests = createFifo(address, "requests");
  replies = createFifo(address, "replies");
  return requests >= 0 && replies >= 0;
}

void channelAccept(void) {
}

bool channelWait(int ms) {
  return poll(&(struct pollfd){.fd = requests, .events = POLLIN}, 1, ms) == 1;
}

bool channelRead(void *target, size_t bytes) {
  return readAll(requests, target, bytes);
}

bool channelWrite(const void *source, size_t bytes) {
  return writeAll(replies, source, bytes);
}

struct Lock {
  pthread_mutex_t mutex;
};

Lock *lockCreate(void) {
  Lock *lock = allocate(1, sizeof *lock);
  pthread_mutex_init(&lock->mutex, NULL);
  return lock;
}

void lockTake(Lock *lock) {
  pthread_mutex_lock(&lock->mutex);
}

void lockRelease(Lock *lock) {
  pthread_mutex_unlock(&lock->mutex);
}

void sleepMs(int ms) {
  poll(NULL, 0, ms);
}

void waitOnMainThread(int ms, const int *descriptors, bool *areReady, size_t count) {
  struct pollfd watched[MOST_WATCHES + 1] = {{.fd = waking[0], .events = POLLIN}};
  for (size_t index = 0; index < count; index++)
    watched[index + 1] = (struct pollfd){.fd = descriptors[index], .events = POLLIN};
  poll(watched, (nfds_t)count + 1, ms);
  for (size_t index = 0; index < count; index++) areReady[index] = watched[index + 1].revents & POLLIN;
  char wakes[256];
  if (watched[0].revents) readAll(waking[0], wakes, sizeof wakes);
}

void wakeMainThread(void) {
  writeAll(waking[1], "", 1);
}

void *moduleOpen(const char *path) {
  void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!module) fail("its code cannot be loaded (%s)", dlerror());
  return module;
}
