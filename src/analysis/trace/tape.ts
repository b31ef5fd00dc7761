// Growing storage for tracks, bounded by one budget.

import { COLUMNS, type KeyOf, type Kind, type Track, type Tracks } from "./trace.ts";

export class TrackWriter {
  private columns: Float64Array[];
  private length: number = 0;

  constructor(
    private readonly tape: Tape,
    private readonly names: readonly string[],
  ) {
    this.columns = names.map(() => new Float64Array(16));
  }

  /** Takes the columns in the order of `COLUMNS`. */
  add(time: number, a: number = 0, b: number = 0, c: number = 0, d: number = 0): void {
    const width = this.names.length;
    if (time < this.tape.from) this.length = 0;
    else this.tape.cells += width;
    if (this.length === this.columns[0].length) this.grow();
    const { columns } = this;
    const row = this.length++;
    columns[0][row] = time;
    if (width > 1) columns[1][row] = a;
    if (width > 2) columns[2][row] = b;
    if (width > 3) columns[3][row] = c;
    if (width > 4) columns[4][row] = d;
  }

  /** Adds a row only if its first column differs from the last row's. */
  change(time: number, value: number): void {
    if (this.length === 0 || !Object.is(this.columns[1][this.length - 1], value)) this.add(time, value);
  }

  /** Replaces the first column of the last row. */
  amend(value: number): void {
    this.columns[1][this.length - 1] = value;
  }

  finish(): Record<string, Float64Array> {
    return Object.fromEntries(this.names.map((name, i) => [name, this.columns[i].subarray(0, this.length)]));
  }

  private grow(): void {
    this.columns = this.columns.map((column) => {
      const longer = new Float64Array(2 * column.length);
      longer.set(column);
      return longer;
    });
  }
}

export class Tape {
  /** Numbers stored so far. */
  cells: number = 0;
  private readonly writers: Record<Kind, Map<string | number, TrackWriter>>;

  /** Before `from`, each track keeps only its latest row. */
  constructor(readonly from: number) {
    this.writers = Object.fromEntries(Object.keys(COLUMNS).map((kind) => [kind, new Map()])) as Tape["writers"];
  }

  track<K extends Kind>(kind: K, key: KeyOf<K>): TrackWriter {
    const writers = this.writers[kind];
    let writer = writers.get(key);
    if (!writer) {
      writer = new TrackWriter(this, ["time", ...COLUMNS[kind]]);
      writers.set(key, writer);
    }
    return writer;
  }

  /** Tracks come in the natural order of their keys, and empty ones are left out. */
  finish(): Tracks {
    const kinds = Object.entries(this.writers).map(([kind, writers]) => {
      const tracks = [...writers]
        .map(([key, writer]) => [key, writer.finish() as Track<Kind>] as const)
        .filter(([, track]) => track.time.length > 0);
      if (typeof tracks[0]?.[0] === "number") tracks.sort(([a], [b]) => Number(a) - Number(b));
      return [kind, new Map(tracks)];
    });
    return Object.fromEntries(kinds) as Tracks;
  }
}
