/** The checkers, by the name that commands take. */
export const checkers = {
  address: { title: 'AddressSanitizer', finds: 'Bad use of memory, and leaks' },
  undefined: { title: 'UndefinedBehaviorSanitizer', finds: 'Overflows and other undefined behaviour' },
  thread: { title: 'ThreadSanitizer', finds: 'Data races and deadlocks' },
  valgrind: { title: 'Valgrind', finds: 'Bad use of memory, leaks and uninitialised values' },
} as const;

export type Checker = keyof typeof checkers;

export const checkerNames = Object.keys(checkers) as readonly Checker[];
