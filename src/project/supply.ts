// What the firmware uses and does not define: TI's support functions, library functions in C, assembly and binaries.

import { librarySource, preprocess, type TranslationUnit } from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import { builtInFile } from "./built-in/headers.ts";
import { CLOCK_SETTINGS, supportItem, supportNeeds, supportText } from "./built-in/support.ts";
import type { Support } from "./built-in/support-item.ts";
import type { UnitSettings } from "./cache.ts";
import type { Inventory } from "./inventory.ts";
import { extensionOf } from "./paths.ts";
import type { Tree } from "./tree.ts";

/** Our own C for the names that no unit defines. */
export function suppliedSources(units: readonly TranslationUnit[]): SourceFile[] {
  const definitions = units.flatMap(({ functions, variables }) => [
    ...functions.map(({ symbol }) => symbol),
    ...variables,
  ]);
  const defined = new Set(definitions.filter(({ linkage }) => linkage === "external").map(({ name }) => name));
  const wanted = new Set(units.flatMap(({ imports }) => imports.map(({ name }) => name)));
  const items: Support[] = [];
  const sources: SourceFile[] = [];
  for (const name of wanted) {
    if (defined.has(name)) continue;
    const item = supportItem(name);
    if (item?.definition) items.push(item);
    for (const needed of item ? supportNeeds(item) : []) wanted.add(needed);
    const source = librarySource(name);
    if (source) sources.push(source);
  }
  return items.length > 0 ? [builtInFile("support.c", supportText(items)), ...sources] : sources;
}

/** The PLL settings and CPU_RATE as the firmware's headers have them, for our support functions to follow. */
export function clockSettings(main: SourceFile, settings: UnitSettings): Map<string, string> {
  const names = [...CLOCK_SETTINGS.keys()];
  const probes = names.map((name) => `#ifdef ${name}\n@@ "${name}" ${name}\n#endif`).join("\n");
  const { text } = preprocess({ ...main, text: `${main.text}\n\n${probes}\n@@` }, settings);
  return new Map(
    [...text.matchAll(/@@ "(\w+)" ([-+*/()!\d\s.xXa-fA-FLlUu]+)(?=@@)/g)].map(([, name, value]) => [name, value]),
  );
}

/** Libraries that hold nothing but what is built in. */
const STANDARD_LIBRARY = /^(rts|libc\.a|iqmath)/i;

/** Names the assembly file or binary library that defines a name. */
export function foreignLookup(tree: Tree, { files, absent }: Inventory): (name: string) => string | undefined {
  const texts = new Map<string, string>();
  const contents = (file: string): string => {
    const bytes = texts.get(file) ?? (extensionOf(file) === ".asm" ? tree.source(file).text : tree.bytes(file));
    const text = typeof bytes === "string" ? bytes : new TextDecoder("latin1").decode(bytes);
    texts.set(file, text);
    return text;
  };
  return (name) => {
    const plain = name.replace(/\W/g, "");
    const label = new RegExp(String.raw`^_?${plain}\b`, "m");
    const inAssembly = files.find((file) => extensionOf(file) === ".asm" && label.test(contents(file)));
    const found =
      inAssembly ?? files.find((file) => /\.(lib|l28)$/i.test(file) && contents(file).includes(`_${plain}\0`));
    if (found) return tree.shown(found);
    // A library that is not here cannot be searched, but the names of its functions start with its own.
    const family = plain.split("_")[0].toLowerCase();
    return absent.find(
      (file) =>
        /\.(lib|l28)$/i.test(file) &&
        !STANDARD_LIBRARY.test(file) &&
        family.length > 2 &&
        file.toLowerCase().startsWith(family),
    );
  };
}
