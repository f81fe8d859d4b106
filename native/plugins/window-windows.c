#include <windows.h>

#include "messages.h"
#include "window.h"

static const wchar_t CLASS_NAME[] = L"WavedeskPlugin";
static const DWORD FIXED_STYLE = WS_OVERLAPPED | WS_CAPTION | WS_SYSMENU | WS_MINIMIZEBOX | WS_CLIPCHILDREN;

static HWND window;
static WindowNews news;

static LRESULT CALLBACK onMessage(HWND target, UINT message, WPARAM first, LPARAM second) {
  if (message == WM_CLOSE) {
    news.isClosed = true;
    return 0;
  }
  if (message == WM_ACTIVATE && LOWORD(first) != WA_INACTIVE) news.isVisited = true;
  if (message == WM_SIZE && first != SIZE_MINIMIZED) {
    news.isResized = true;
    news.size = (Size){LOWORD(second), HIWORD(second)};
  }
  return DefWindowProcW(target, message, first, second);
}

void *windowCreate(const char *title) {
  WNDCLASSW kind = {.lpfnWndProc = onMessage,
                    .hInstance = GetModuleHandleW(NULL),
                    .hCursor = LoadCursor(NULL, IDC_ARROW),
                    .lpszClassName = CLASS_NAME};
  wchar_t wide[4 * TEXT_BYTES] = L"";
  RegisterClassW(&kind);
  MultiByteToWideChar(CP_UTF8, 0, title, -1, wide, 4 * TEXT_BYTES - 1);
  news = (WindowNews){0};
  window = CreateWindowExW(0, CLASS_NAME, wide, FIXED_STYLE, CW_USEDEFAULT, CW_USEDEFAULT, 640, 480, NULL,
                           NULL, kind.hInstance, NULL);
  if (!window) fail("no window can be made (Windows error %lu)", GetLastError());
  return window;
}

void windowSetSize(Size size, bool isResizable) {
  DWORD style = FIXED_STYLE | (isResizable ? WS_THICKFRAME : 0) | (IsWindowVisible(window) ? WS_VISIBLE : 0);
  RECT frame = {0, 0, size.width ? (LONG)size.width : 640, size.height ? (LONG)size.height : 480};
  SetWindowLongPtrW(window, GWL_STYLE, style);
  AdjustWindowRect(&frame, style, FALSE);
  SetWindowPos(window, NULL, 0, 0, frame.right - frame.left, frame.bottom - frame.top,
               SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE | SWP_FRAMECHANGED);
}

void windowShow(void) {
  // The first call in a process takes its command from whoever started it, who asked for no console window.
  ShowWindow(window, SW_SHOWNORMAL);
  ShowWindow(window, SW_SHOWNORMAL);
  SetForegroundWindow(window);
}

WindowNews windowTakeNews(void) {
  WindowNews taken = news;
  news = (WindowNews){0};
  return taken;
}

void windowDestroy(void) {
  DestroyWindow(window);
}
