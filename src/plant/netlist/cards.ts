// From files to cards: SPICE's logical lines, with comments gone, continuations joined and includes read.

import { decodeText, InputError } from "../../core/index.ts";
import { LIMITS } from "../limits.ts";
import { listOf, type Origin, quoted, refuse } from "./netlist.ts";

export interface NetlistFile {
  /** As messages show it. It is also what tells one file from another. */
  readonly name: string;
  readonly content: Uint8Array | string;
}

/** Finds the file that `from` names. Undefined if there is none. */
export type Include = (name: string, from: string) => NetlistFile | undefined;

export interface Card extends Origin {
  /** The first word, in lower case. */
  readonly head: string;
  readonly text: string;
}

export interface Deck {
  readonly file: string;
  readonly cards: readonly Card[];
  readonly notes: readonly string[];
}

/** Analyses and their output, which the run takes the place of. */
const IGNORED =
  /^\.(tran|ac|dc|op|noise|tf|four|sens|pz|disto|step|meas|measure|print|plot|probe|save|options?|opt|temp|nodeset|width|wave|net|control|savebias|loadbias)$/;
const UNREMARKABLE = /^\.(backanno|title)$/;
const LIKE_A_CARD = /^(\.(param|model|inc|lib|subckt)|[rlcvi]\w*\s+\S+\s+\S+\s+(dc\s+)?[\d{.])/i;

/** Strips `; ...`, and ngspice's `$ ...` and `// ...`. */
function withoutComment(line: string): string {
  const start = /;|(?:^|\s)(?:\$(?:\s|$)|\/\/)/.exec(line);
  return line.slice(0, start?.index).trim();
}

function cardsOf(file: string, lines: readonly string[], first: number): Card[] {
  const cards: { file: string; line: number; head: string; text: string }[] = [];
  let inScript = false;
  for (let index = first; index < lines.length; index++) {
    const text = withoutComment(lines[index].replaceAll("\x1a", ""));
    const head = /^\S*/.exec(text)?.[0].toLowerCase() ?? "";
    if (inScript) inScript = head !== ".endc";
    else if (head === ".end") break;
    else if (text.startsWith("+")) {
      const last = cards.at(-1);
      if (last) last.text += ` ${text.slice(1)}`;
      else if (first === 0) refuse({ file, line: index + 1 }, "there is no line for this + to continue");
    } else if (text !== "" && !text.startsWith("*")) {
      cards.push({ file, line: index + 1, head, text });
      inScript = head === ".control";
    }
  }
  return cards;
}

/** Only the cards between `.lib NAME` and `.endl`. */
function sectionOf(cards: readonly Card[], name: string, at: Origin): Card[] {
  const start = cards.findIndex(({ head, text }) => head === ".lib" && text.slice(4).trim().toLowerCase() === name);
  if (start < 0) refuse(at, `that file has no section ${quoted(name)}`);
  const end = cards.findIndex(({ head }, index) => index > start && head === ".endl");
  return cards.slice(start + 1, end < 0 ? undefined : end);
}

export function readDeck(main: NetlistFile, include: Include): Deck {
  const cards: Card[] = [];
  const notes: string[] = [];
  const ignored = new Set<string>();
  let files = 1;

  const linesOf = ({ name, content }: NetlistFile): string[] => {
    if (content.length > LIMITS.bytes) throw new InputError("a netlist is at most 4 MiB", name);
    const text = decodeText(content);
    if (/^Version 4.*\nSHEET /.test(text))
      throw new InputError(
        "this is an LTspice schematic. Save its netlist (View > SPICE Netlist), and give that",
        name,
      );
    if (text.includes("\0")) throw new InputError("this is not a text file, so not a netlist", name);
    return text.split("\n");
  };

  const enter = (card: Card, around: readonly string[]): void => {
    const rest = card.text.slice(card.head.length).trim();
    const [, inQuotes, bare, section] = /^(?:["']([^"']+)["']|(\S+))\s*(.*)$/.exec(rest) ?? [];
    if (rest === "") refuse(card, `${card.head} needs a file's name`);
    // LTspice writes paths with spaces and no quotes.
    const whole = include(rest, card.file);
    const file = whole ?? include(inQuotes ?? bare, card.file);
    if (!file && card.head === ".lib") {
      notes.push(`${card.file}:${card.line}: the library ${rest} was not found, and is left out.`);
      return;
    }
    if (!file) refuse(card, `there is no file ${quoted(inQuotes ?? rest)}`);
    const part = whole || card.head !== ".lib" ? "" : section.toLowerCase();
    const key = `${file.name} ${part}`;
    if (around.includes(key)) refuse(card, `${file.name} includes itself`);
    if (++files > LIMITS.files || around.length > LIMITS.nesting)
      refuse(card, `a netlist includes at most ${LIMITS.files} files, ${LIMITS.nesting} deep`);
    const inner = cardsOf(file.name, linesOf(file), 0);
    take(part ? sectionOf(inner, part, card) : inner, [...around, key]);
  };

  const take = (read: readonly Card[], around: readonly string[]): void => {
    for (const card of read) {
      if (/^\.(inc|include|lib)$/.test(card.head)) enter(card, around);
      else if (IGNORED.test(card.head)) ignored.add(card.head);
      else if (!UNREMARKABLE.test(card.head)) cards.push(card);
    }
  };

  const lines = linesOf(main);
  if (LIKE_A_CARD.test(lines[0].trim()))
    notes.push(`${main.name}:1: the first line of a netlist is its title, so ${quoted(lines[0].trim())} is left out.`);
  take(cardsOf(main.name, lines, 1), [`${main.name} `]);
  if (ignored.size > 0)
    notes.push(
      `${main.name}: ${listOf([...ignored])} ${ignored.size > 1 ? "are" : "is"} ignored; the firmware runs the plant.`,
    );
  return { file: main.name, cards, notes };
}

export interface Words {
  /** Those without a name, the first included. Parentheses and commas only separate. */
  readonly plain: readonly string[];
  /** `NAME=VALUE`, by name in lower case. */
  readonly named: ReadonlyMap<string, string>;
}

export function wordsOf(card: Card): Words {
  const tokens = card.text.replace(/\sparams:/i, " ").match(/\{[^{}]*\}|'[^']*'|[={}']|[^\s,()={}']+/g) ?? [];
  const plain: string[] = [];
  const named = new Map<string, string>();
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (/^[{}']$/.test(token)) refuse(card, `this ${token} has no partner`);
    if (token === "=") refuse(card, "= needs a name before it");
    if (tokens[i + 1] !== "=") plain.push(token);
    else if (i + 2 >= tokens.length) refuse(card, `${token}= needs a value after it`);
    else {
      if (named.has(token.toLowerCase())) refuse(card, `${token} is given twice`);
      named.set(token.toLowerCase(), tokens[i + 2]);
      i += 2;
    }
  }
  if (plain.length === 0) refuse(card, `${quoted(card.text)} is not an element. A value is set by .param`);
  return { plain, named };
}
