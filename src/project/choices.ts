// Which `main` runs, and which of several definitions counts. Each choice is reported, and an unclear one is refused.

import {
  type CompileResult,
  type Definition,
  type Global,
  type Resolution,
  resolve,
  type TranslationUnit,
} from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { InputError, partNamedIn } from "../core/index.ts";
import { nameOf, stepsOf } from "./paths.ts";

export interface Compiled extends CompileResult {
  readonly source: SourceFile;
  /** The user named this file itself. */
  readonly named: boolean;
  /** For a paste that needed repairs, the text that was compiled. Its lines are those of `source`. */
  readonly mended?: string;
}

export function isBroken({ diagnostics }: Compiled): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

export function mainOf({ unit }: Compiled): Global | undefined {
  return unit.functions.find(({ symbol }) => symbol.name === "main")?.symbol;
}

export const SIDELINE = /test|example|demo|backup|\bbak|_bak|copy|\bold|_old|unused|副本/i;

/** Whether the C that is reached names the ADC, other than in TI's start-up. */
export function usesAdc({ functions }: Resolution): boolean {
  const isTis = (name: string): boolean => name === "InitAdc" || name === "InitPeripheralClocks";
  return functions.some(
    ({ symbol, references }) =>
      !isTis(symbol.name) && [...references].some(({ name }) => /^Adc(Regs|Mirror)$/.test(name)),
  );
}

function mainUsesAdc(candidate: Compiled, others: readonly TranslationUnit[]): boolean {
  return usesAdc(resolve([candidate.unit, ...others], mainOf(candidate) as Global, (_, found) => found[0]));
}

/** `wanted` is the path given to `--main`, or any ending of it. */
export function isNamedBy(path: string, wanted: string | undefined): boolean {
  const steps = stepsOf(wanted ?? "").filter((step) => step !== ".");
  return steps.length > 0 && `/${path}`.toLowerCase().endsWith(`/${steps.join("/")}`.toLowerCase());
}

export function chooseMain(
  all: readonly Compiled[],
  wanted: string | undefined,
  notes: string[],
): Compiled | undefined {
  const mains = all.filter(mainOf);
  const paths = (list: readonly Compiled[]): string => list.map(({ source }) => source.path).join(", ");
  let candidates = mains;
  if (wanted !== undefined) {
    const matching = all.filter(({ source }) => isNamedBy(source.path, wanted));
    candidates = matching.filter((each) => mainOf(each) || isBroken(each));
    const depth = Math.min(...candidates.map(({ source }) => stepsOf(source.path).length));
    candidates = candidates.filter(({ source }) => stepsOf(source.path).length === depth);
    if (candidates.length === 0)
      throw new InputError(
        `--main ${wanted}: no such file defines main${mains.length > 0 ? `. These do: ${paths(mains)}` : ""}`,
      );
  }
  const others = all.filter((each) => !mains.includes(each)).map(({ unit }) => unit);
  const reasons: [reason: string, test: (candidate: Compiled) => boolean][] = [
    ["it is the file that was named", ({ named }) => named],
    ["it alone uses the ADC", (candidate) => mainOf(candidate) !== undefined && mainUsesAdc(candidate, others)],
    ["the rest look like tests or copies", ({ source }) => !SIDELINE.test(stepsOf(source.path).slice(-2).join("/"))],
  ];
  for (const [reason, test] of reasons) {
    const passing = candidates.length > 1 ? candidates.filter(test) : [];
    if (passing.length === 0) continue;
    candidates = passing;
    const [chosen] = passing;
    if (passing.length > 1) continue;
    notes.push(
      `The main in ${chosen.source.path} runs, because ${reason}. --main chooses ${paths(mains.filter((each) => each !== chosen))}.`,
    );
  }
  if (candidates.length > 1)
    throw new InputError(`several files define main: ${paths(candidates)}. Choose one with --main FILE`);
  return candidates[0];
}

const SHOWN_CHOICES = 8;

/** The text of a definition, without its layout and comments. */
function bodyText({ symbol, unit }: Definition, { source, included }: Compiled): string {
  const end = unit.functions.find((each) => each.symbol === symbol)?.end.line;
  const lines = [source, ...included].find(({ path }) => path === symbol.place.file)?.text.split("\n") ?? [];
  const text = lines
    .slice(symbol.place.line - 1, end)
    .join("\n")
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*|\s/g, "");
  return end === undefined ? text.slice(0, text.indexOf(";")) : text;
}

export class Duplicates {
  /** By the file that was passed over: the one used in its place. */
  private readonly passedOver: Map<string, { winner: string; name: string }> = new Map();
  private readonly byUnit: Map<TranslationUnit, Compiled>;

  constructor(
    all: readonly Compiled[],
    private readonly main: Compiled,
  ) {
    this.byUnit = new Map(all.map((each) => [each.unit, each]));
  }

  get notes(): string[] {
    const choices = [...this.passedOver].map(([loser, { winner, name }]) => `${name} from ${winner}, not ${loser}`);
    const more =
      choices.length > SHOWN_CHOICES ? `; and likewise for ${choices.length - SHOWN_CHOICES} more files` : "";
    const sentence = `Some names are defined twice. The build takes ${choices.slice(0, SHOWN_CHOICES).join("; ")}${more}.`;
    return choices.length > 0 ? [`${sentence} --exclude changes that.`] : [];
  }

  readonly choose = (name: string, candidates: readonly Definition[]): Definition => {
    const ranked = candidates
      .map((definition) => ({ definition, file: this.byUnit.get(definition.unit) as Compiled }))
      .map((each) => ({ ...each, rank: this.rank(each.file), depth: stepsOf(each.file.source.path).length }))
      .sort((a, b) => b.rank - a.rank || a.depth - b.depth);
    const [best, ...rest] = ranked;
    const winner = best.file.source.path;
    for (const { definition, file, rank, depth } of rest) {
      const loser = file.source.path;
      const isCopy = depth > best.depth && nameOf(loser).toLowerCase() === nameOf(winner).toLowerCase();
      if (rank === best.rank && !isCopy && bodyText(definition, file) !== bodyText(best.definition, best.file)) {
        const places = [best.definition, definition].map(({ symbol }) => `${symbol.place.file}:${symbol.place.line}`);
        throw new InputError(
          `'${name}' is defined twice, and differently: at ${places.join(" and ")}. Leave one out with --exclude FILE`,
        );
      }
      if (!this.passedOver.has(loser)) this.passedOver.set(loser, { winner, name });
    }
    return best.definition;
  };

  /** The author's own code comes before TI's, and TI's usual files before its variants. */
  private rank(file: Compiled): number {
    const name = nameOf(file.source.path);
    const merits = [
      file.named && !this.main.named,
      file === this.main,
      !partNamedIn(name)?.family,
      !/SWPrioritized/i.test(name),
      !SIDELINE.test(name),
      !/^DSP2833x_/i.test(name),
    ];
    return merits.reduce((rank, merit) => 2 * rank + Number(merit), 0);
  }
}
