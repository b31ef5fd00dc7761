// A library function is declared once, by its C prototype. The header, the implicit declaration and the native's
// calling convention all come from it.

import type { Abi } from "../../cpu/index.ts";
import type { Host, Native, Scalar } from "../runtime/native.ts";

export interface LibraryFunction {
  readonly name: string;
  /** With no typedef names but `size_t`, `va_list` and `FILE`. */
  readonly prototype: string;
  /** An estimate, with call and return. */
  readonly cycles: number;
  /** Absent for one that is written in C, or that the run-time provides. */
  readonly call?: Native["call"];
}

type Argument<Type> = Type extends `${string}long long` ? bigint : number;
/** `...` arrives as the address of the remaining arguments. */
type Arguments<List> = List extends `${infer First}, ${infer Rest}`
  ? [Argument<First>, ...Arguments<Rest>]
  : [Argument<List>];
type Call<Prototype> = Prototype extends `${string}(${infer List})`
  ? (host: Host, ...values: Arguments<List>) => unknown
  : never;

export function declare(prototype: string): LibraryFunction {
  return { name: /(\w+)\(/.exec(prototype)?.[1] as string, prototype, cycles: 0 };
}

export function define<const Prototype extends string>(
  prototype: Prototype,
  cycles: number,
  call: Call<Prototype>,
): LibraryFunction {
  return { ...declare(prototype), cycles, call: call as unknown as Native["call"] };
}

const TYPEDEFS: Readonly<Record<string, string>> = {
  size_t: "unsigned long",
  va_list: "__builtin_va_list",
  FILE: "void",
};

export function withoutTypedefs(prototype: string): string {
  return prototype.replace(/\b(?:size_t|va_list|FILE)\b/g, (name) => TYPEDEFS[name]);
}

export type FloatScalar = "f32" | "f64";

export const DOUBLE_SCALAR: Readonly<Record<Abi, FloatScalar>> = { coff: "f32", eabi: "f64" };

const SCALARS: Readonly<Record<string, Scalar>> = {
  int: "i16",
  "unsigned int": "u16",
  long: "i32",
  "unsigned long": "u32",
  "long long": "i64",
  "unsigned long long": "u64",
  size_t: "u32",
  va_list: "u32",
  float: "f32",
  "long double": "f64",
};

export function toNative({ name, prototype, cycles, call }: LibraryFunction, abi: Abi): Native | undefined {
  if (!call) return undefined;
  const scalar = (type: string): Scalar => {
    if (type.endsWith("*")) return "u32";
    return type === "double" ? DOUBLE_SCALAR[abi] : SCALARS[type];
  };
  const [result, list] = prototype.slice(0, -1).split(`${name}(`);
  const parameters = list === "void" ? [] : list.split(", ");
  return {
    returns: result === "void " ? "void" : scalar(result.trim()),
    takes: parameters.filter((type) => type !== "...").map(scalar),
    variadic: parameters.at(-1) === "...",
    cycles,
    call,
  };
}
