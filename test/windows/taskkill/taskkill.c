/* "taskkill /pid N [/t] /f". The one of Wine 8 does not know /t, which also ends the descendants. */
#include "kernel32.h"

static const char *after(const char *option) {
  for (const char *at = GetCommandLineA(); *at; at++) {
    int length = 0;
    while (option[length] && at[length] == option[length]) length++;
    if (!option[length]) return at + length;
  }
  return NULL;
}

static void endChildren(unsigned parent);

static int end(unsigned id, int withChildren) {
  int ended = TerminateProcess(OpenProcess(PROCESS_TERMINATE, 0, id), 1);
  if (withChildren) endChildren(id);
  return ended;
}

static void endChildren(unsigned parent) {
  ProcessEntry entry;
  entry.size = sizeof entry;
  Handle snapshot = CreateToolhelp32Snapshot(SNAP_PROCESSES, 0);
  for (int more = Process32First(snapshot, &entry); more; more = Process32Next(snapshot, &entry))
    if (entry.parent == parent) end(entry.id, 1);
}

void start(void) {
  unsigned id = 0;
  for (const char *digit = after(" /pid "); digit && *digit >= '0' && *digit <= '9'; digit++)
    id = id * 10 + (*digit - '0');
  ExitProcess(id && after(" /f") && end(id, after(" /t") != NULL) ? 0 : 128);
}
