#include <windows.h>

#include "system.h"

enum { ORPHAN_MS = 20000, PIPE_BYTES = 1 << 18 };

// Overlapped, because a plain handle makes a write wait for a read that is under way.
static HANDLE engine;
static OVERLAPPED receiving, sending;

bool acceptEngine(const char *address) {
  // Ctrl-C reaches every process of a console, but the device is needed until the take is finished.
  SetConsoleCtrlHandler(NULL, TRUE);
  receiving.hEvent = CreateEventA(NULL, TRUE, FALSE, NULL);
  sending.hEvent = CreateEventA(NULL, TRUE, FALSE, NULL);
  engine =
      CreateNamedPipeA(address, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                       PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, NULL);
  if (engine == INVALID_HANDLE_VALUE) return false;
  if (ConnectNamedPipe(engine, &receiving) || GetLastError() == ERROR_PIPE_CONNECTED) return true;
  return GetLastError() == ERROR_IO_PENDING &&
         WaitForSingleObject(receiving.hEvent, ORPHAN_MS) == WAIT_OBJECT_0;
}

static bool finish(BOOL isDone, OVERLAPPED *transfer, size_t *done) {
  DWORD count = 0;
  if (!isDone && GetLastError() != ERROR_IO_PENDING) return false;
  if (!GetOverlappedResult(engine, transfer, &count, TRUE)) return false;
  *done += count;
  return true;
}

bool receiveBytes(void *target, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    BOOL isDone = ReadFile(engine, (char *)target + done, (DWORD)(bytes - done), NULL, &receiving);
    if (!finish(isDone, &receiving, &done)) return false;
  }
  return true;
}

bool sendBytes(const void *source, size_t bytes) {
  for (size_t done = 0; done < bytes;) {
    BOOL isDone = WriteFile(engine, (const char *)source + done, (DWORD)(bytes - done), NULL, &sending);
    if (!finish(isDone, &sending, &done)) return false;
  }
  return true;
}

Bell *bellCreate(void) {
  return CreateEventA(NULL, FALSE, FALSE, NULL);
}

void bellRing(Bell *bell) {
  SetEvent(bell);
}

void bellWait(Bell *bell) {
  WaitForSingleObject(bell, INFINITE);
}

static DWORD WINAPI runThread(void *run) {
  ((Function)run)();
  return 0;
}

bool startThread(void (*run)(void)) {
  HANDLE thread = CreateThread(NULL, 0, runThread, (void *)run, 0, NULL);
  return thread && CloseHandle(thread);
}

void askForRealTime(int priority) {
  (void)priority;  // PortAudio raises its own thread, and no other is raised.
}

double clockSeconds(void) {
  LARGE_INTEGER count, frequency;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&frequency);
  return (double)count.QuadPart / (double)frequency.QuadPart;
}

void sleepBriefly(void) {
  Sleep(2);
}

void *libraryOpen(const char *name) {
  return LoadLibraryA(name);
}

Function libraryFind(void *library, const char *name) {
  return (Function)GetProcAddress(library, name);
}
