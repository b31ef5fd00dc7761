type Listener<T> = (event: Readonly<T>) => void;

/**
 * One function that calls them all. A loop would send every listener through one call site, which the engine cannot
 * inline, and some events come millions of times a second. So the calls are written out.
 */
function fanOut<T>(listeners: readonly Listener<T>[], channel: string): Listener<T> {
  if (listeners.length < 2) return listeners[0] ?? (() => {});
  const names = listeners.map((_, i) => `listener${i}`);
  // The engine shares what it learns between equal texts, so each channel's has its name.
  const calls = `return function ${channel}(event) { ${names.map((name) => `${name}(event);`).join(" ")} }`;
  return new Function(...names, calls)(...listeners);
}

/**
 * A named wire for one kind of event. Senders test `heard` first, so an event that nobody hears costs nothing.
 * Senders reuse their event objects: a listener copies what it wants to keep.
 */
export class Channel<T> {
  heard: boolean = false;
  /** Whether a listener needs every event. If none does, a shortcut may leave out those that only repeat earlier ones. */
  heardInFull: boolean = false;
  emit: (event: T) => void = () => {};
  private listeners: Listener<T>[] = [];
  private readonly forNews: WeakSet<Listener<T>> = new WeakSet();

  /** Give a name to one whose events are frequent. */
  constructor(private readonly name: string = "") {}

  /** Returns a function that stops listening. */
  on(listener: Listener<T>): () => void {
    this.connect([...this.listeners, listener]);
    return () => this.connect(this.listeners.filter((other) => other !== listener));
  }

  /** As `on`, for a listener that learns nothing from an event that repeats an earlier one. */
  onNews(listener: Listener<T>): () => void {
    this.forNews.add(listener);
    return this.on(listener);
  }

  /** For such a listener that turns out to need every event after all. */
  hearInFull(): void {
    this.on(() => {});
  }

  private connect(listeners: Listener<T>[]): void {
    this.listeners = listeners;
    this.heard = listeners.length > 0;
    this.heardInFull = listeners.some((listener) => !this.forNews.has(listener));
    this.emit = (event) => {
      this.emit = fanOut(listeners, this.name);
      this.emit(event);
    };
  }
}
