/* The little of Windows that the stand-in uses, so that it builds without an SDK. */
#include <stddef.h>

typedef void *Handle;

typedef struct {
  unsigned size, usage, id;
  void *heap;
  unsigned module, threads, parent, priority, flags;
  char file[260];
} ProcessEntry;

Handle CreateToolhelp32Snapshot(unsigned what, unsigned);
void ExitProcess(unsigned code);
char *GetCommandLineA(void);
Handle OpenProcess(unsigned access, int inherit, unsigned id);
int Process32First(Handle snapshot, ProcessEntry *);
int Process32Next(Handle snapshot, ProcessEntry *);
int TerminateProcess(Handle, unsigned code);

enum { PROCESS_TERMINATE = 1, SNAP_PROCESSES = 2 };
