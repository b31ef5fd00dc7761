// Linker command files (SPRU513, 7.5): the regions of memory, and the sections that go in each.

import {
  type Placement,
  type Region,
  type SectionMeasure,
  type SectionPlacement,
  STOCK_PLACEMENT,
} from "../../compiler/index.ts";
import { ADDRESS_SPACE } from "../../cpu/index.ts";
import { sizeOption } from "./description.ts";

const NUMBER = String.raw`(?:0x[\da-f]+|[\da-f]+h|\d+)`;
const SUM = String.raw`${NUMBER}(?:\s?[-+]\s?${NUMBER}){0,8}`;
const REGION = new RegExp(
  String.raw`\b([\w$]{1,80})\s?(?:\([rwxi]*\))?\s?:\s?o\w*\s?=\s?(${SUM})[\s,]*l\w*\s?=\s?(${SUM})`,
  "gi",
);
const KEYWORDS =
  /^(load|run|page|type|align|block|fill|table|palign|group|union|dsect|noload|copy|noinit|high|start|end|size|(load|run)_\w+)$/i;
/** A section that is given an address in place of a region may be this long. */
const OPEN_LENGTH = 0x10000;

function evaluate(sum: string): number {
  const terms = sum.replace(/\s/g, "").match(/[-+]?\w+/g) ?? [];
  return terms.reduce(
    (total, term) => total + (term[0] === "-" ? -1 : 1) * Number(term.replace(/^[-+]/, "").replace(/^(.*)h$/i, "0x$1")),
    0,
  );
}

/** The text inside the braces after each use of a keyword. */
function blocksOf(text: string, keyword: string): string[] {
  const blocks: string[] = [];
  const opening = new RegExp(String.raw`\b${keyword}\s?\{`, "gi");
  while (opening.exec(text)) {
    const start = opening.lastIndex;
    let end = start;
    for (let depth = 1; depth > 0 && end < text.length; end++)
      depth += text[end] === "{" ? 1 : text[end] === "}" ? -1 : 0;
    blocks.push(text.slice(start, end - 1));
    opening.lastIndex = end;
  }
  return blocks;
}

interface Draft {
  readonly names: string[];
  readonly load: Region[];
  readonly run: Region[];
  readonly symbols: Map<string, SectionMeasure>;
  /** With table(BINIT), the start-up code makes the copy. */
  copiedAtBoot?: boolean;
}

function readSections(text: string, regions: ReadonlyMap<string, Region>, into: Map<string, SectionPlacement>): void {
  const tokens = text.match(/[\w.$]+(?::[\w.$]+)*|>>|\S/g) ?? [];
  const drafts: Draft[] = [];
  let side: "load" | "run" = "load";
  let [braces, brackets] = [0, 0];
  tokens.forEach((token, i) => {
    const [before, draft] = [tokens[i - 1] ?? "", drafts.at(-1)];
    if (token === "{" || token === "}") braces += token === "{" ? 1 : -1;
    if (token === "(" || token === ")") brackets += token === "(" ? 1 : -1;
    if (!/^[\w.$]/.test(token)) return;
    const measure = /^(?:(load|run)_)?(start|end|size)$/i.exec(tokens[i - 2] ?? "");
    if (before === "(" && measure) {
      draft?.symbols.set(
        token.replace(/^_/, ""),
        `${measure[1] ?? "load"}-${measure[2]}`.toLowerCase() as SectionMeasure,
      );
    } else if (braces > 0) {
      // The members of a GROUP, and the input sections that an output section gathers.
      if (!KEYWORDS.test(token) && !/\.(obj|lib)$/i.test(token)) draft?.names.push(token);
    } else if (brackets > 0) {
      // The argument of ALIGN or its like.
      if (draft && /^binit$/i.test(token)) draft.copiedAtBoot = true;
    } else if (/^(load|run)$/i.test(token)) {
      side = token.toLowerCase() as typeof side;
    } else if (/^(>|>>|\|)$/.test(before) || (before === "=" && /^(load|run)$/i.test(tokens[i - 2]))) {
      const region =
        regions.get(token) ??
        (/^\d/.test(token) ? { name: token, origin: evaluate(token), length: OPEN_LENGTH } : undefined);
      if (region && region.origin + region.length <= ADDRESS_SPACE) draft?.[side].push(region);
    } else if (/^(group|union)$/i.test(token) || (before !== "=" && !/^\d/.test(token) && !KEYWORDS.test(token))) {
      drafts.push({ names: [token], load: [], run: [], symbols: new Map() });
      side = "load";
    }
  });
  for (const { names, load, run, symbols, copiedAtBoot } of drafts) {
    if (load.length + run.length === 0) continue;
    const copied = !copiedAtBoot && run.length > 0 && load.length > 0 && load[0].origin !== run[0].origin;
    const section = { run: run.length > 0 ? run : load, load: copied ? load : undefined, symbols };
    for (const name of names) if (!into.has(name)) into.set(name, section);
  }
}

/** Whether a file lays out the program, as opposed to the registers or one library. */
export function placesProgram(text: string): boolean {
  return /\.(text|ebss)\b/.test(text) && /\bSECTIONS\b/i.test(text);
}

/** The libraries and further command files that a file names, with `-l` or on their own. */
export function filesNamedIn(text: string): string[] {
  const names = text.matchAll(
    /(?:^|[\s{;,])(?:-l ?|--library[= ])?(?:"([^"]+\.(?:lib|cmd))"|([\w.:/\\$-]+\.(?:lib|cmd))\b)/gi,
  );
  return [...new Set([...names].map(([, quoted, bare]) => quoted ?? bare))];
}

/** `text` is that of all the files, after preprocessing. */
export function readPlacement(text: string, sizes: Partial<Pick<Placement, "stackWords" | "heapWords">>): Placement {
  const regions = new Map<string, Region>();
  for (const [, name, origin, length] of blocksOf(text, "MEMORY").join(" ").matchAll(REGION)) {
    regions.set(name, { name, origin: evaluate(origin), length: evaluate(length) });
  }
  const sections = new Map<string, SectionPlacement>();
  for (const block of blocksOf(text, "SECTIONS")) readSections(block, regions, sections);
  const assignments = [...text.matchAll(new RegExp(String.raw`\b_(\w{1,80})\s?=\s?(${SUM})\s?;`, "gi"))];
  const option = (name: string): number | undefined =>
    sizeOption(new RegExp(String.raw`-${name}(?:_size)?[\s=]*(\w+)`).exec(text)?.[1]);
  return {
    sections,
    symbols: new Map(assignments.map(([, name, sum]) => [name, evaluate(sum)])),
    stackWords: option("stack") ?? sizes.stackWords ?? STOCK_PLACEMENT.stackWords,
    heapWords: option("heap") ?? sizes.heapWords ?? STOCK_PLACEMENT.heapWords,
  };
}
