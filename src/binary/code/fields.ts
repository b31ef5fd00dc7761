// Which bits of a register a store means to change. Instructions write whole words, but a compiler assigns a bit-field
// by masking the old word, and findings need to tell that field from the bits that are only written back.

import { AT_AH, AT_AL, isRegister } from "../instructions/addressing.ts";
import type { Instruction } from "../instructions/decode.ts";

const WHOLE = 0xffff;
/** No assignment takes more instructions. */
export const LOOK_BACK = 16;

/** What AL or AH holds: a constant, or the word at a loc of which these bits are untouched. */
interface Held {
  readonly loc?: number;
  readonly bits: number;
}

function storedBits({ form: { syntax }, fields }: Instruction, held: readonly (Held | undefined)[]): number {
  const source = held[fields.A];
  const constant = source && source.loc === undefined ? source.bits : undefined;
  if (syntax === "OR {loc16},#{const}" || syntax === "XOR {loc16},#{const}") return fields.c;
  if (syntax === "AND {loc16},#{const}") return ~fields.c;
  if (/^T(SET|CLR) /.test(syntax)) return 1 << fields.s;
  if (syntax === "OR {loc16},{AX}") return constant ?? WHOLE;
  if (syntax === "AND {loc16},{AX}") return ~(constant ?? 0);
  return syntax === "MOV {loc16},{AX}" && source?.loc === fields.L ? ~source.bits : WHOLE;
}

function follow({ form, fields, flow }: Instruction, held: (Held | undefined)[]): void {
  const { syntax } = form;
  const { A, L, c } = fields;
  const named = L === AT_AL ? 0 : L === AT_AH ? 1 : undefined;
  const operand = named !== undefined ? held[named] : isRegister(L) ? undefined : { loc: L, bits: WHOLE };
  const and = (word: Held | undefined, mask: number): Held | undefined => word && { ...word, bits: word.bits & mask };
  const or = (word: Held | undefined, mask: number): Held | undefined =>
    word?.loc === undefined ? undefined : and(word, ~mask);
  const own = held[A];
  if (syntax === "MOV {AX},{loc16}") held[A] = operand;
  else if (syntax === "MOVB {AX},#{const}") held[A] = { bits: c };
  else if (syntax === "AND {AX},{loc16},#{const}") held[A] = and(operand, c);
  else if (syntax === "ANDB {AX},#{const}") held[A] = and(own, c);
  else if (syntax === "ORB {AX},#{const}") held[A] = or(own, c);
  else if (syntax === "AND {AX},{loc16}" && own && own.loc === undefined) held[A] = and(operand, own.bits);
  else if (syntax === "OR {AX},{loc16}") {
    // One is the masked word, and the other the field's new value, which may be a masked word of its own.
    const [x, y] = [own, operand].map((word) =>
      word?.loc === undefined ? 0 : word.bits === WHOLE ? 1 : 2 + bitCount(word.bits),
    );
    held[A] = x + y === 0 ? undefined : x >= y ? own : operand;
  } else if (named !== undefined && syntax === "MOV {loc16},#{const}") held[named] = { bits: c };
  else if (named !== undefined && syntax === "AND {loc16},#{const}") held[named] = and(operand, c);
  else if (named !== undefined && syntax === "OR {loc16},#{const}") held[named] = or(operand, c);
  else {
    const meaning = form.meaning(fields);
    if (flow === "call" || /\bACC[<>|&^+-]*=(?!=)/.test(meaning)) held.fill(undefined);
    if (/\bAX[<>|&^+-]*=(?!=)/.test(meaning)) held[A] = undefined;
    if (named !== undefined && meaning.includes("STORE")) held[named] = undefined;
  }
}

function bitCount(bits: number): number {
  return bits.toString(2).replaceAll("0", "").length;
}

/** `code` ends with the store. */
export function meantBits(code: readonly Instruction[]): number {
  const held: (Held | undefined)[] = [undefined, undefined];
  for (const instruction of code.slice(0, -1)) follow(instruction, held);
  const store = code.at(-1);
  return (store && storedBits(store, held) & WHOLE) || WHOLE;
}
