export interface Disposable {
  dispose(): unknown;
}

export type Event<T> = (listener: (value: T) => void) => Disposable;

export class Emitter<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  readonly event: Event<T> = (listener) => {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  };

  /** A listener that throws harms neither the others nor the work that they listen to. */
  fire(value: T): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        console.error(error);
      }
    }
  }
}

/** One disposable that ends all the given ones, last first. */
export function combine(...disposables: readonly Disposable[]): Disposable {
  return {
    dispose() {
      for (const disposable of disposables.toReversed()) disposable.dispose();
    },
  };
}
