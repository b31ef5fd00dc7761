// Registers as data. One table gives the bus masks, the C header, the decoder and the register view.

/** A strobe acts once when written with 1 and reads 0. */
export type Access = "read-write" | "read-only" | "strobe" | "write-1-to-clear";

export class Field {
  readonly lsb: number;
  readonly width: number;
  /** The field's bits, in place. Negative if it includes bit 31. */
  readonly mask: number;

  constructor(
    bits: number | readonly [msb: number, lsb: number],
    readonly access: Access,
    readonly meaning: string,
    readonly signed: boolean,
  ) {
    this.lsb = typeof bits === "number" ? bits : bits[1];
    this.width = typeof bits === "number" ? 1 : bits[0] - bits[1] + 1;
    this.mask = (2 ** this.width - 1) << this.lsb;
  }

  get(value: number): number {
    const spare = 32 - this.width;
    const top = value << (spare - this.lsb);
    return this.signed ? top >> spare : top >>> spare;
  }

  isSet(value: number): boolean {
    return (value & this.mask) !== 0;
  }

  /** `value` with this field replaced. */
  put(value: number, content: number): number {
    return ((value & ~this.mask) | ((content << this.lsb) & this.mask)) >>> 0;
  }
}

export type Fields = Readonly<Record<string, Field>>;

/** A member of a register's C union other than `all`. */
export interface View {
  readonly tag: string;
  readonly fields: Fields;
}

export interface RegisterDetails {
  readonly meaning?: string;
  /** 16-bit words; 1 unless given. */
  readonly words?: 1 | 2;
  readonly signed?: boolean;
  /** Of a register without fields; read-write unless given. */
  readonly access?: Access;
  /** The bits that exist, in a register without fields that is narrower than its words. */
  readonly width?: number;
  /** The value after reset; 0 unless given. */
  readonly reset?: number;
  /** The bits that need EALLOW, in a block that does not need it as a whole. */
  readonly eallow?: number;
  /** The C union's tag, where it is not the register's name plus `_REG`. */
  readonly tag?: string;
  /** The union's members, where it has others in place of `bit`. */
  readonly views?: Readonly<Record<string, View>>;
}

/** In C, a union if it has fields or views, and otherwise a plain integer. */
export interface Register<F extends Fields = Fields> extends RegisterDetails {
  readonly kind: "register";
  readonly offset: number;
  readonly words: 1 | 2;
  readonly fields: F;
}

/** A pointer to an interrupt handler, two words long. */
export interface Vector {
  readonly kind: "vector";
  readonly offset: number;
}

export interface Nested {
  readonly kind: "nested";
  readonly offset: number;
  readonly block: Block;
}

export type Member = Register | Vector | Nested;

/** A C struct of registers. Words that no member covers are reserved. */
export interface Block<M extends Readonly<Record<string, Member>> = Readonly<Record<string, Member>>> {
  readonly tag: string;
  readonly words: number;
  readonly members: M;
}

export function field(
  bits: number | readonly [msb: number, lsb: number],
  access: Access = "read-write",
  meaning: string = "",
  { signed = false }: { signed?: boolean } = {},
): Field {
  return new Field(bits, access, meaning, signed);
}

export function register<F extends Fields>(offset: number, fields: F, details: RegisterDetails = {}): Register<F> {
  return { kind: "register", offset, fields, words: 1, ...details };
}

/** A register without fields. */
export function plain(offset: number, details: RegisterDetails = {}): Register<Record<never, Field>> {
  return register(offset, {}, details);
}

export function vector(offset: number): Vector {
  return { kind: "vector", offset };
}

export function nested(offset: number, block: Block): Nested {
  return { kind: "nested", offset, block };
}

export function block<M extends Readonly<Record<string, Member>>>(tag: string, words: number, members: M): Block<M> {
  return { tag, words, members };
}

/** Entries named `prefix` plus each number from `first` to `last`. `make` gets the position, counted from 0. */
export function numbered<T>(prefix: string, first: number, last: number, make: (i: number) => T): Record<string, T> {
  return Object.fromEntries(Array.from({ length: last - first + 1 }, (_, i) => [`${prefix}${first + i}`, make(i)]));
}

/** The bits of a register whose fields have the given access. */
export function maskOf({ fields }: Register, access: Access): number {
  return Object.values(fields).reduce((mask, f) => (f.access === access ? mask | f.mask : mask), 0);
}
