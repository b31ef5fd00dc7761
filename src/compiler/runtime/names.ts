import { SCALAR_WORDS, type Scalar } from "./native.ts";

const SCALARS = Object.keys(SCALAR_WORDS) as Scalar[];

// biome-ignore format: one group a line
const FIXED = [
  "B", "U16", "I16", "U32", "I32", "F32", "cpu", "host", "natives",
  "Z", "Z2", "unwritten",
  "copy", "storeField", "loadWideField", "storeWideField", "checkWidth",
  "convert", "fit", "saturate_i16", "saturate_u16", "saturate_i32", "saturate_u32", "dividedByZero",
  "enter", "entered", "callAt", "checkCopied", "setStatus", "readMask", "writeMask", "estop", "idle", "trap", "unsupported",
  "beginWait", "endWait", "passed", "left", "park", "endless",
] as const;

/** Only code for a debugger calls these. */
const TRACING = ["step", "hold", "forget", "stored"] as const;

type RuntimeName = (typeof FIXED)[number] | `${"load" | "store"}_${Scalar}`;

/** All that emitted code can see, beside `Math` and `BigInt`. */
export const RUNTIME_NAMES: readonly string[] = [
  ...FIXED,
  ...TRACING,
  ...SCALARS.flatMap((scalar) => [`load_${scalar}`, `store_${scalar}`] as const),
];

export type Runtime = Readonly<Record<RuntimeName, unknown>>;
