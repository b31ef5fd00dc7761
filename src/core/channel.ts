/**
 * A named wire for one kind of event. Senders test `heard` first, so an event that nobody hears costs nothing.
 * Senders reuse their event objects: a listener copies what it wants to keep.
 */
export class Channel<T> {
  heard: boolean = false;
  private listeners: ((event: Readonly<T>) => void)[] = [];

  /** Returns a function that stops listening. */
  on(listener: (event: Readonly<T>) => void): () => void {
    this.listeners = [...this.listeners, listener];
    this.heard = true;
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
      this.heard = this.listeners.length > 0;
    };
  }

  emit(event: T): void {
    const { listeners } = this;
    for (let i = 0; i < listeners.length; i++) listeners[i](event);
  }
}
