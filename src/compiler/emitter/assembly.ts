// The forms of inline assembly that firmware uses. Anything else is an error.

export type Instruction =
  | { readonly kind: "nop"; readonly cycles: number }
  /** NOPs, counted by a C variable. */
  | { readonly kind: "repeat"; readonly variable: string }
  | { readonly kind: "status"; readonly bit: "intm" | "dbgm" | "eallow"; readonly on: boolean }
  | { readonly kind: "estop" | "idle" }
  | { readonly kind: "unknown"; readonly text: string };

/** Status bits that compiled code sets for itself, and that change nothing in C. */
const HARMLESS_BITS: ReadonlySet<string> = new Set(["SXM", "OVM", "TC", "C", "PAGE0", "VMAP", "XF"]);

function statusBits(text: string, on: boolean, operands: string): Instruction[] {
  return operands.split(",").map((bit): Instruction => {
    if (bit === "INTM" || bit === "DBGM") return { kind: "status", bit: bit === "INTM" ? "intm" : "dbgm", on };
    return HARMLESS_BITS.has(bit) ? { kind: "nop", cycles: 1 } : { kind: "unknown", text };
  });
}

function parseLine(text: string): Instruction[] {
  const packed = text.replace(/\s+/g, "").toUpperCase();
  if (packed === "" || /^\.(REF|GLOBAL|GLOBL|DEF)/.test(packed)) return [];
  if (packed === "NOP") return [{ kind: "nop", cycles: 1 }];
  if (packed === "IDLE") return [{ kind: "idle" }];
  if (packed === "ESTOP0" || packed === "ESTOP1") return [{ kind: "estop" }];
  if (packed === "EALLOW" || packed === "EDIS") return [{ kind: "status", bit: "eallow", on: packed === "EALLOW" }];
  if (packed === "DINT" || packed === "EINT") return [{ kind: "status", bit: "intm", on: packed === "DINT" }];
  const status = /^(SETC|CLRC)([\w,]+)$/.exec(packed);
  if (status) return statusBits(text, status[1] === "SETC", status[2]);
  const counted = /^RPT#(?:(0X[\dA-F]{1,2}|\d{1,3})|([\dA-F]{1,3})H)\|\|NOP$/.exec(packed);
  if (counted) return [{ kind: "nop", cycles: Number(counted[1] ?? `0x${counted[2]}`) + 2 }];
  const variable = /^RPT\s+@?_?(\w+)\s*\|\|\s*NOP$/i.exec(text)?.[1];
  if (variable) return [{ kind: "repeat", variable }];
  // Pointing DP at the variable that counts such a repeat.
  return /^MOVW?DP,#\w+$/.test(packed) ? [{ kind: "nop", cycles: 1 }] : [{ kind: "unknown", text }];
}

export function parseAssembly(text: string): Instruction[] {
  const lines = text.replace(/;.*/g, "").replace(/\n(?=[ \t]*\|\|)/g, " ");
  return lines.split("\n").flatMap((line) => parseLine(line.trim()));
}
