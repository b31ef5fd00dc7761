// The register tables as C structs, with the tags and member names that TI's headers made customary (SPRAA85).

import type { Block, Fields, Member, Register, View } from "../../registers/index.ts";
import { FRAMES, PIE_VECT_TABLE, vectorName } from "../../registers/index.ts";

const WORD_BITS = 16;

/** Declares the named register variables, each after the types that it needs. */
export function declareFrames(names: readonly (keyof typeof FRAMES)[]): string {
  const types = new Map<string, string>();
  const variables = names.map((name) => {
    const { block } = FRAMES[name];
    return `extern volatile ${blockType(block, types)} ${name};`;
  });
  return [...types.values(), ...variables].join("\n");
}

function define(types: Map<string, string>, type: string, members: () => string[]): string {
  if (!types.has(type)) types.set(type, `${type} { ${members().join(" ")} };`);
  return type;
}

function blockType(block: Block, types: Map<string, string>): string {
  return define(types, `struct ${block.tag}`, () => {
    const lines: string[] = [];
    let [offset, gaps] = [0, 0];
    const padTo = (end: number): void => {
      if (block === PIE_VECT_TABLE) for (; offset < end; offset += 2) lines.push(`PINT ${vectorName(offset / 2)};`);
      else if (offset < end) lines.push(`Uint16 rsvd${++gaps}${end - offset > 1 ? `[${end - offset}]` : ""};`);
    };
    for (const [name, member] of Object.entries(block.members).sort(([, a], [, b]) => a.offset - b.offset)) {
      padTo(member.offset);
      lines.push(`${memberType(name, member, types)} ${name};`);
      offset =
        member.offset + (member.kind === "vector" ? 2 : (member.kind === "nested" ? member.block : member).words);
    }
    padTo(block.words);
    return lines;
  });
}

function memberType(name: string, member: Member, types: Map<string, string>): string {
  if (member.kind === "vector") return "PINT";
  if (member.kind === "nested") return blockType(member.block, types);
  const integer = `${member.signed ? "int" : "Uint"}${member.words * WORD_BITS}`;
  const tag = member.tag ?? `${name}_REG`;
  const views = viewsOf(member, tag);
  if (views.length === 0) return integer;
  return define(types, `union ${tag}`, () => [
    `${integer} all;`,
    ...views.map(([view, { tag, fields }]) => {
      const members = (): string[] => (view === "half" ? halves(fields) : bitFields(fields, member.words));
      return `${define(types, `struct ${tag}`, members)} ${view};`;
    }),
  ]);
}

function viewsOf({ views, fields }: Register, tag: string): [string, View][] {
  if (views) return Object.entries(views);
  return Object.keys(fields).length === 0 ? [] : [["bit", { tag: tag.replace(/(_REG)?$/, "_BITS"), fields }]];
}

/** They are no bit fields, so firmware can take their addresses. */
function halves(fields: Fields): string[] {
  return Object.keys(fields).map((name) => `Uint16 ${name};`);
}

function bitFields(fields: Fields, words: number): string[] {
  const lines: string[] = [];
  let [bit, gaps] = [0, 0];
  const padTo = (end: number): void => {
    while (bit < end) {
      const width = Math.min(end - bit, WORD_BITS - (bit % WORD_BITS));
      lines.push(`Uint16 rsvd${++gaps}:${width};`);
      bit += width;
    }
  };
  for (const [name, { lsb, width, signed }] of Object.entries(fields).sort(([, a], [, b]) => a.lsb - b.lsb)) {
    padTo(lsb);
    lines.push(`${signed ? "int16" : "Uint16"} ${name}:${width};`);
    bit = lsb + width;
  }
  padTo(words * WORD_BITS);
  return lines;
}
