// What the firmware uses and does not define: TI's support functions, library functions in C, and tables in assembly.

import { knownFunction, librarySource, preprocess, type TranslationUnit } from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { builtInFile } from "./built-in/headers.ts";
import { CLOCK_SETTINGS, supportItem, supportNeeds, supportText } from "./built-in/support.ts";
import type { Support } from "./built-in/support-item.ts";
import type { UnitSettings } from "./cache.ts";
import type { Compiled } from "./choices.ts";
import type { Foreign } from "./foreign.ts";
import type { Units } from "./units.ts";

function definedBy(units: readonly TranslationUnit[]): Set<string> {
  const definitions = units.flatMap(({ functions, variables }) => [
    ...functions.map(({ symbol }) => symbol),
    ...variables,
  ]);
  return new Set(definitions.filter(({ linkage }) => linkage === "external").map(({ name }) => name));
}

/** The C of TI's libraries, in place of the binaries that the project links. */
function packageSources(theirs: readonly Compiled[], units: Units): Compiled[] {
  const all = [...theirs];
  const settled = definedBy(all.map(({ unit }) => unit));
  for (const { unit } of all) {
    for (const { name, kind } of unit.imports) {
      if (kind !== "function" || settled.has(name) || supportItem(name) || knownFunction(name)) continue;
      settled.add(name);
      const source = units.includes.packageSource(name);
      if (source && !all.some((file) => file.source === source)) all.push(units.compile(source));
    }
  }
  return all.slice(theirs.length);
}

/** Our own C for the names that no unit defines. */
function builtInSources(units: readonly TranslationUnit[], foreign: Foreign): SourceFile[] {
  const defined = definedBy(units);
  const wanted = new Set(units.flatMap(({ imports }) => imports.map(({ name }) => name)));
  const items: Support[] = [];
  const sources: SourceFile[] = [];
  for (const name of wanted) {
    if (defined.has(name)) continue;
    const item = supportItem(name);
    if (item?.definition) items.push(item);
    for (const needed of item ? supportNeeds(item) : []) wanted.add(needed);
    const source = librarySource(name) ?? (item ? undefined : foreign.table(name));
    if (source) sources.push(source);
  }
  if (items.length === 0) return sources;
  return [builtInFile("support.c", supportText(items).replaceAll('"ramfuncs"', `"${foreign.ramSection}"`)), ...sources];
}

/** The PLL settings and CPU_RATE as the firmware's headers have them, for our support functions to follow. */
function clockSettings({ source: main, included, mended }: Compiled, settings: UnitSettings): Map<string, string> {
  const sets = ({ text, builtIn }: SourceFile): boolean =>
    !builtIn && /define\s+(DSP28_PLLCR|DSP28_DIVSEL|CPU_RATE|CPU_FRQ_)/.test(text);
  if (![main, ...included].some(sets) && ![...settings.defines.keys()].some((name) => /^(DSP28|CPU)_/.test(name)))
    return new Map();
  const names = [...CLOCK_SETTINGS.keys()];
  const probes = names.map((name) => `#ifdef ${name}\n@@ "${name}" ${name}\n#endif`).join("\n");
  const { text } = preprocess({ ...main, text: `${mended ?? main.text}\n\n${probes}\n@@` }, settings);
  return new Map(
    [...text.matchAll(/@@ "(\w+)" ([-+*/()!\d\s.xXa-fA-FLlUu]+)(?=@@)/g)].map(([, name, value]) => [name, value]),
  );
}

/** The units that `theirs` lack. `first` is the one whose headers set the clocks. */
export function supply(theirs: readonly Compiled[], first: Compiled, units: Units, foreign: Foreign): Compiled[] {
  const tis = packageSources(theirs, units);
  const ours = builtInSources(
    [...theirs, ...tis].map(({ unit }) => unit),
    foreign,
  );
  const clocks = ours.length > 0 ? clockSettings(first, units.settingsOf(first.source)) : undefined;
  return [...tis, ...ours.map((source) => units.compileOurs(source, clocks))];
}
