// The forms of inline assembly that firmware uses. Anything else is an error, at the latest when it is reached.

export type Instruction =
  | { readonly kind: "nop"; readonly cycles: number }
  /** NOPs, counted by a C variable. */
  | { readonly kind: "repeat"; readonly variable: string }
  | { readonly kind: "status"; readonly bit: "intm" | "dbgm" | "eallow"; readonly on: boolean }
  | { readonly kind: "estop" | "idle" }
  /** TRAP, or INTR if it `masks` (SPRU430E, 3.5). */
  | { readonly kind: "trap"; readonly vector: number; readonly masks: boolean }
  /** AND, OR or MOV of a constant: the register becomes `(old & keep) | set`. */
  | { readonly kind: "mask"; readonly register: "ier" | "ifr"; readonly keep: number; readonly set: number }
  | { readonly kind: "unknown"; readonly text: string };

/** Status bits that compiled code sets for itself, and that change nothing in C. */
const HARMLESS_BITS: ReadonlySet<string> = new Set(["SXM", "OVM", "TC", "C", "PAGE0", "VMAP", "XF", "OVC"]);

/** Modes that the start-up code has already set, directives for the listing, and hints to the debugger. */
const HARMLESS =
  /^(SPM#?0|C28OBJ|C28ADDR|C28MAP|NASP|ASP|ABORTI|IACK#\w+|(SETFLG|SAVE)RNDF32=1|MOVW?DP,#\w+|NOP\*,ARP\d)$/;
/** Compiled code keeps nothing in the CPU's registers here, so saving and restoring them does nothing. */
const SAVES_REGISTER = /^(PUSH|POP)(ACC|P|XT|T:ST0|ST0|DP|X?AR\d|AR\dH?:AR\dH?|DBGIER|IER(?<=PUSHIER))$|^MOV@?T,#\w+$/;
const DIRECTIVE = /^\.(REF|GLOBAL|GLOBL|DEF|ALIGN|(NO)?LIST|C28_AMODE|NEWBLOCK)/;

const VECTORS: readonly string[] = [
  "RESET",
  ...Array.from({ length: 14 }, (_, i) => `INT${i + 1}`),
  ...["DLOGINT", "RTOSINT", "EMUINT", "NMI"],
];

/** `0x1F`, `1Fh`, `101b` or `31`. */
function constant(text: string): number {
  return Number(text.replace(/^(\d[\dA-F]*)H$/, "0x$1").replace(/^([01]+)B$/, "0b$1"));
}

function interruptInstruction(packed: string): Instruction | undefined {
  const trap = constant(/^TRAP#(\w+)$/.exec(packed)?.[1] ?? "none");
  if (trap >= 1 && trap < 32) return { kind: "trap", vector: trap, masks: false };
  const vector = packed.startsWith("INTR") ? VECTORS.indexOf(packed.slice("INTR".length)) : -1;
  if (vector > 0) return { kind: "trap", vector, masks: true };
  const [, operation, name, operand = "none"] = /^(AND|OR|MOV)(IER|IFR),#(\w+)$/.exec(packed) ?? [];
  const value = constant(operand);
  if (!Number.isInteger(value) || value > 0xffff) return undefined;
  const keep = operation === "AND" ? value : operation === "OR" ? 0xffff : 0;
  return { kind: "mask", register: name === "IER" ? "ier" : "ifr", keep, set: operation === "AND" ? 0 : value };
}

function statusBits(text: string, on: boolean, operands: string): Instruction[] {
  return operands.split(",").map((bit): Instruction => {
    if (bit === "INTM" || bit === "DBGM") return { kind: "status", bit: bit === "INTM" ? "intm" : "dbgm", on };
    return HARMLESS_BITS.has(bit) ? { kind: "nop", cycles: 1 } : { kind: "unknown", text };
  });
}

function parseLine(text: string): Instruction[] {
  const packed = text.replace(/\s+/g, "").toUpperCase();
  if (packed === "" || DIRECTIVE.test(packed)) return [];
  if (packed === "NOP" || HARMLESS.test(packed) || SAVES_REGISTER.test(packed)) return [{ kind: "nop", cycles: 1 }];
  if (packed === "IDLE") return [{ kind: "idle" }];
  if (packed === "ESTOP0" || packed === "ESTOP1") return [{ kind: "estop" }];
  if (packed === "EALLOW" || packed === "EDIS") return [{ kind: "status", bit: "eallow", on: packed === "EALLOW" }];
  if (packed === "DINT" || packed === "EINT") return [{ kind: "status", bit: "intm", on: packed === "DINT" }];
  const status = /^(SETC|CLRC)([\w,]+)$/.exec(packed);
  if (status) return statusBits(text, status[1] === "SETC", status[2]);
  const [, first = "none", sign = "+", second = "0"] = /^RPT#\(?(\w+)(?:([-+])(\w+))?\)?\|\|NOP$/.exec(packed) ?? [];
  const count = constant(first) + Number(`${sign}1`) * constant(second);
  if (Number.isInteger(count) && count >= 0 && count <= 0xffff) return [{ kind: "nop", cycles: count + 2 }];
  const variable = /^RPT\s+@?_?(\w+)\s*\|\|\s*NOP$/i.exec(text)?.[1];
  if (variable) return [{ kind: "repeat", variable }];
  return [interruptInstruction(packed) ?? { kind: "unknown", text }];
}

export function parseAssembly(text: string): Instruction[] {
  const lines = text.replace(/;.*/g, "").replace(/\n(?=[ \t]*\|\|)/g, " ");
  return lines.split("\n").flatMap((line) => parseLine(line.trim()));
}
