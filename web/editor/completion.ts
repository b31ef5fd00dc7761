// Completion and explanation of register names, from the tables that the simulator itself runs on.

import type { Field, Fields, Member } from "../../src/registers/index.ts";
import { FRAMES } from "../../src/registers/index.ts";

export interface Name {
  readonly label: string;
  readonly detail: string;
  readonly meaning: string;
  /** What may follow it after a dot. */
  members(): Name[];
}

function bitsOf({ lsb, width, access }: Field): string {
  const bits = width === 1 ? `bit ${lsb}` : `bits ${lsb + width - 1}:${lsb}`;
  return access === "read-write" ? bits : `${bits}, ${access}`;
}

function view(label: string, fields: Fields): Name {
  const members = (): Name[] =>
    Object.entries(fields).map(([name, field]) => ({
      label: name,
      detail: bitsOf(field),
      meaning: field.meaning,
      members: () => [],
    }));
  return { label, detail: "", meaning: "One field; a write reads, changes and writes back the whole word", members };
}

function member(label: string, entry: Member): Name {
  if (entry.kind === "vector") return { label, detail: "interrupt vector", meaning: "", members: () => [] };
  if (entry.kind === "nested") return { label, detail: "", meaning: "", members: () => membersOf(entry.block.members) };
  const members = (): Name[] => {
    const views = Object.entries(entry.views ?? {}).map(([name, { fields }]) => view(name, fields));
    if (Object.keys(entry.fields).length > 0) views.unshift(view("bit", entry.fields));
    const all = { label: "all", detail: "", meaning: "The whole register", members: () => [] };
    return views.length > 0 ? [...views, all] : [];
  };
  return { label, detail: "", meaning: entry.meaning ?? "", members };
}

function membersOf(members: Readonly<Record<string, Member>>): Name[] {
  return Object.entries(members).map(([label, entry]) => member(label, entry));
}

/** What may follow `path`, such as `["AdcRegs", "ADCTRL1", "bit"]`. */
export function namesAfter(path: readonly string[]): Name[] {
  const frames: Name[] = Object.entries(FRAMES).map(([label, { block }]) => ({
    label,
    detail: "",
    meaning: "",
    members: () => membersOf(block.members),
  }));
  return path.reduce((names, step) => names.find((name) => name.label === step)?.members() ?? [], frames);
}

/** The chain of member names that `text` ends in. The last may be unfinished, or empty. */
export function chainAtEnd(text: string): string[] {
  return (/[\w.]*$/.exec(text.slice(-200))?.[0] ?? "").split(".");
}
