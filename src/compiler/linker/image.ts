// The words that a variable holds on entry to `main`.

import { sizeOf } from "../../cpu/index.ts";
import type { Global, Initialiser, StaticValue, StaticVariable } from "../tree.ts";
import { wordsOf } from "./layout.ts";

const scratch = new DataView(new ArrayBuffer(8));

function bitsOf({ type, value }: Initialiser<StaticValue>, addressOf: (symbol: Global) => number): bigint {
  if (value.kind === "integer") return value.value;
  if (value.kind === "addressConstant") return BigInt(addressOf(value.symbol) + value.addend);
  if (sizeOf(type) === 2) scratch.setFloat32(0, value.value, true);
  else scratch.setFloat64(0, value.value, true);
  return scratch.getBigUint64(0, true);
}

export function initialWords(variable: StaticVariable, addressOf: (symbol: Global) => number): Uint16Array {
  const words = new Uint16Array(wordsOf(variable));
  for (const entry of variable.initialiser ?? []) {
    const size = sizeOf(entry.type);
    const { shift, width } = entry.bitField ?? { shift: 0, width: 16 * size };
    let mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
    let bits = (bitsOf(entry, addressOf) << BigInt(shift)) & mask;
    for (let at = entry.offset; mask !== 0n; at++, mask >>= 16n, bits >>= 16n) {
      words[at] = (words[at] & ~Number(mask & 0xffffn)) | Number(bits & 0xffffn);
    }
  }
  return words;
}
