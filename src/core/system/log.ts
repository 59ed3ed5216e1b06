/** Where core explains what it does. */
export interface Log {
  debug(message: string): void;
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
  /** Lines printed by a tool, shown at every logging level. */
  toolOutput(lines: readonly string[]): void;
}
