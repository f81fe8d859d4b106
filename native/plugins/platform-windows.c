#include <objbase.h>
#include <stdio.h>
#include <windows.h>

#include "messages.h"
#include "platform.h"

enum { PIPE_BYTES = 1 << 18, PATH_CHARACTERS = 4096 };

static HANDLE commands, messages, pulses, channel, waking;
// Overlapped, so that a wait for a request can time out. One thread at a time has the channel.
static OVERLAPPED transfer;

static HANDLE setAside(DWORD which, FILE *stream, const char *mode) {
  HANDLE kept = NULL, self = GetCurrentProcess();
  DuplicateHandle(self, GetStdHandle(which), self, &kept, 0, FALSE, DUPLICATE_SAME_ACCESS);
  stream = freopen("NUL", mode, stream);
  if (!stream) endProcess(1);
  SetStdHandle(which, CreateFileA("NUL", GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL));
  return kept;
}

void platformStart(void) {
  SetConsoleCtrlHandler(NULL, TRUE);
  // A crash must end the process, and not wait behind a dialog.
  SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  OleInitialize(NULL);
  commands = setAside(STD_INPUT_HANDLE, stdin, "r");
  messages = setAside(STD_OUTPUT_HANDLE, stdout, "w");
  pulses = setAside(STD_ERROR_HANDLE, stderr, "w");
  waking = CreateEventA(NULL, FALSE, FALSE, NULL);
}

bool readCommandBytes(void *target, size_t bytes) {
  DWORD count = 0;
  for (size_t done = 0; done < bytes; done += count)
    if (!ReadFile(commands, (char *)target + done, (DWORD)(bytes - done), &count, NULL) || !count)
      return false;
  return true;
}

void writeMessageBytes(const void *source, size_t bytes) {
  DWORD count = 0;
  for (size_t done = 0; done < bytes; done += count)
    if (!WriteFile(messages, (const char *)source + done, (DWORD)(bytes - done), &count, NULL)) return;
}

void writePulse(void) {
  DWORD count;
  WriteFile(pulses, ".", 1, &count, NULL);
}

void endProcess(int status) {
  for (;;) TerminateProcess(GetCurrentProcess(), (UINT)status);
}

static bool finish(BOOL isDone, size_t *done) {
  DWORD count = 0;
  if (!isDone && GetLastError() != ERROR_IO_PENDING) return false;
  if (!GetOverlappedResult(channel, &transfer, &count, TRUE)) return false;
  *done += count;
  return true;
}

bool channelCreate(const char *address) {
  transfer.hEvent = CreateEventA(NULL, TRUE, FALSE, NULL);
  channel =
      CreateNamedPipeA(address, PIPE_ACCESS_DUPLEX | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                       PIPE_TYPE_BYTE | PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, NULL);
  return channel != INVALID_HANDLE_VALUE;
}

void channelAccept(void) {
  size_t none = 0;
  finish(ConnectNamedPipe(channel, &transfer), &none);
}

// A read of no bytes ends when there is something to read, and takes none of it.
bool channelWait(int ms) {
  char unused;
  DWORD count;
  if (ReadFile(channel, &unused, 0, NULL, &transfer) || GetLastError() != ERROR_IO_PENDING) return true;
  if (WaitForSingleObject(transfer.hEvent, (DWORD)ms) != WAIT_OBJECT_0) CancelIo(channel);
  return GetOverlappedResult(channel, &transfer, &count, TRUE) || GetLastError() != ERROR_OPERATION_ABORTED;
}

bool channelRead(void *target, size_t bytes) {
  for (size_t done = 0; done < bytes;)
    if (!finish(ReadFile(channel, (char *)target + done, (DWORD)(bytes - done), NULL, &transfer), &done))
      return false;
  return true;
}

bool channelWrite(const void *source, size_t bytes) {
  for (size_t done = 0; done < bytes;)
    if (!finish(WriteFile(channel, (const char *)source + done, (DWORD)(bytes - done), NULL, &transfer),
                &done))
      return false;
  return true;
}

struct Lock {
  SRWLOCK lock;
};

Lock *lockCreate(void) {
  return allocate(1, sizeof(Lock));
}

void lockTake(Lock *lock) {
  AcquireSRWLockExclusive(&lock->lock);
}

void lockRelease(Lock *lock) {
  ReleaseSRWLockExclusive(&lock->lock);
}

void sleepMs(int ms) {
  Sleep((DWORD)ms);
}

void waitOnMainThread(int ms, const int *descriptors, bool *areReady, size_t count) {
  (void)descriptors, (void)areReady, (void)count;
  MsgWaitForMultipleObjects(1, &waking, FALSE, ms < 0 ? INFINITE : (DWORD)ms, QS_ALLINPUT);
  // Plug-ins have hidden windows and timers even while no editor is open.
  for (MSG message; PeekMessageW(&message, NULL, 0, 0, PM_REMOVE);) {
    TranslateMessage(&message);
    DispatchMessageW(&message);
  }
}

void wakeMainThread(void) {
  SetEvent(waking);
}

void *moduleOpen(const char *path) {
  wchar_t wide[PATH_CHARACTERS];
  HMODULE module = MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, PATH_CHARACTERS)
                       ? LoadLibraryExW(wide, NULL, LOAD_WITH_ALTERED_SEARCH_PATH)
                       : NULL;
  if (!module) fail("its code cannot be loaded (Windows error %lu)", GetLastError());
  return module;
}
