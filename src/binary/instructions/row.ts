// One instruction is one row: how it is written, its bits, what it does and how long it takes.
//
// What it does is JavaScript, in which the CPU's registers go by TI's names (see ../cpu/registers.ts), and:
//   v, sv      the loc or mem operand's value, unsigned or as a signed 16-bit number. Naming either reads it
//   a          that operand's address
//   STORE(x);  writes that operand
//   JUMP(x);   continues at x
//   AX         AL or AH, by the field A
//   PC, NEXT, TARGET   the addresses of this instruction, of the next, and of its label
//   k          counts the passes of a repeat from 0
//   r, u, w    are free

/** The value of each letter of a bit pattern. */
export type Fields = Readonly<Record<string, number>>;

export interface Traits {
  /** Without stalls and wait states. Of a branch: when it is not taken. */
  readonly cycles?: number;
  /** Of a branch that is taken. */
  readonly taken?: number;
  /** RPT can repeat it, at one more cycle a pass. A number is the cycles of the first pass, if that then differs. */
  readonly repeats?: true | number;
  /** A `branch` may go on to the next instruction, and a `jump` never does. */
  readonly flow?: "branch" | "jump" | "call" | "return";
}

export interface Row extends Traits {
  /** With its operands in braces, by the names in operands.ts. */
  readonly syntax: string;
  /** First word first. A letter is a bit of a field, and `x` is ignored. */
  readonly pattern: string;
  readonly meaning: (fields: Fields) => string;
}

/** In a pattern, `$5601` stands for the bits of those hexadecimal digits, and `L` for all 8 of the loc field. */
export function row(syntax: string, pattern: string, meaning: string | Row["meaning"], traits: Traits = {}): Row {
  const bits = pattern
    .replace(/\$(\w+)/g, (_, hex: string) =>
      Number.parseInt(hex, 16)
        .toString(2)
        .padStart(4 * hex.length, "0"),
    )
    .replace("L", "LLLLLLLL")
    .replace("C16", "c".repeat(16))
    .replaceAll(" ", "");
  return { syntax, pattern: bits, meaning: typeof meaning === "string" ? () => meaning : meaning, ...traits };
}

export const REPEATS: Traits = { repeats: true };

export function signed(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}
