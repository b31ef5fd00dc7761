// Library functions written in TypeScript. A native runs in one go and cannot call firmware, so a function that takes
// a callback (qsort) is written in C.

/**
 * How a C scalar is held. Integers are within their type's range, and bigints at 64 bits. `f32` is float and double,
 * `f64` is long double, and a pointer is a `u32` word address.
 */
export type Scalar = "i16" | "u16" | "i32" | "u32" | "i64" | "u64" | "f32" | "f64";

export type Value<S extends Scalar = Scalar> = S extends "i64" | "u64" ? bigint : number;

export const SCALAR_WORDS: Readonly<Record<Scalar, number>> = {
  i16: 1,
  u16: 1,
  i32: 2,
  u32: 2,
  i64: 4,
  u64: 4,
  f32: 2,
  f64: 4,
};

export type StatusBit = "intm" | "dbgm" | "eallow";

/** The running firmware, as a native sees it. */
export interface Host {
  readonly cpu: Readonly<Record<StatusBit, boolean>>;
  setStatus(bit: StatusBit, on: boolean): void;
  /** What the factory's ADC_cal routine does. */
  calibrateAdc(): void;
  /** Any address, peripherals included. One outside the address space stops the run as a wild pointer. */
  load<S extends Scalar>(scalar: S, address: number): Value<S>;
  /** An integer is wrapped to the scalar's width. */
  store<S extends Scalar>(scalar: S, address: number, value: Value<S>): void;
  /** Adds to the native's fixed cost. Interrupts are served during that time. */
  spend(cycles: number): void;
  /** Text for the report. */
  print(text: string): void;
  /** Tells the user that a result is not what the chip would give, once for each subject and line. */
  note(kind: "stub" | "ignored" | "undefined", subject: string, detail: string): void;
  /** The words set aside for malloc. */
  readonly heap: { readonly start: number; readonly words: number };
  /** State for this run: `create` is called once, and is also the key. */
  state<T>(create: (host: Host) => T): T;
  /** As returning from `main`. */
  exit(status: number): never;
  /** Stops the run as a fault at the caller's line. */
  fault(message: string): never;
}

/** Reads the arguments after the `...`, given the pointer that a variadic native receives last, or a `va_list`. */
export class Varargs {
  constructor(
    private readonly host: Host,
    private address: number,
  ) {}

  next<S extends Scalar>(scalar: S): Value<S> {
    const words = SCALAR_WORDS[scalar];
    const address = words > 1 ? this.address + (this.address & 1) : this.address;
    this.address = address + words;
    return this.host.load(scalar, address);
  }
}

export interface Native {
  readonly returns: Scalar | "void";
  readonly takes: readonly Scalar[];
  readonly variadic: boolean;
  /** Call and return included. */
  readonly cycles: number;
  /** The section that TI's own version lives in, where that is not `.text`. */
  readonly section?: string;
  /** It can take long, or let interrupts in, so its caller must be able to take them right after it. */
  readonly lasts?: boolean;
  readonly call: (host: Host, ...values: never[]) => unknown;
}

type Values<P extends readonly Scalar[]> = { -readonly [I in keyof P]: Value<P[I]> };
type Result<R extends Scalar | "void"> = R extends Scalar ? Value<R> : unknown;

/**
 * Arguments arrive converted to `takes`, whatever prototype the caller saw. The result is wrapped or rounded to
 * `returns` for you.
 *
 *     native("f32", ["f32"], 28, (_, x) => Math.sqrt(x))
 */
export function native<R extends Scalar | "void", const P extends readonly Scalar[]>(
  returns: R,
  takes: P,
  cycles: number,
  call: (host: Host, ...values: Values<P>) => Result<R>,
): Native {
  return { returns, takes, variadic: false, cycles, call: call as unknown as Native["call"] };
}
