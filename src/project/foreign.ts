// The parts of a project that are not C: assembly files and binary libraries.

import type { Place, SourceFile } from "../core/index.ts";
import { type Routine, routineIn, tableIn } from "./assembly.ts";
import { builtInFile } from "./built-in/headers.ts";
import { supportItem } from "./built-in/support.ts";
import type { Inventory } from "./inventory.ts";
import type { Linking } from "./linker-files.ts";
import { extensionOf } from "./paths.ts";
import type { Tree } from "./tree.ts";

const LIBRARY = /\.(lib|l28)$/i;
/** Libraries that hold nothing but what is built in. */
const STANDARD_LIBRARY = /^(rts|libc\.a|iqmath)/i;

export class Foreign {
  readonly assembly: readonly SourceFile[];
  /** Where TI's RAM functions go. Its newer files have another name for the section. */
  readonly ramSection: string;
  private readonly libraries: readonly string[];
  private readonly absent: readonly string[];
  private readonly contents: Map<string, string> = new Map();

  constructor(
    private readonly tree: Tree,
    { files, absent }: Inventory,
    linking: Linking,
  ) {
    this.assembly = files.filter((file) => extensionOf(file) === ".asm").map((file) => tree.source(file));
    this.libraries = [...files.filter((file) => LIBRARY.test(file)), ...linking.libraries];
    this.absent = [...absent, ...linking.absent].filter((name) => LIBRARY.test(name) && !STANDARD_LIBRARY.test(name));
    const { sections } = linking.placement;
    this.ramSection = sections.has(".TI.ramfunc") && !sections.has("ramfuncs") ? ".TI.ramfunc" : "ramfuncs";
  }

  routine(name: string): (Routine & { readonly place: Place }) | undefined {
    for (const file of this.assembly) {
      const routine = routineIn(file, name);
      if (routine) return { ...routine, place: { file: file.path, line: routine.line, column: 1 } };
    }
    return undefined;
  }

  /** C for a table that one of the assembly files holds. Its type is for the linker alone, which joins by name. */
  table(name: string): SourceFile | undefined {
    const words = this.assembly.map((file) => tableIn(file, name)).find(Boolean);
    if (!words) return undefined;
    const text = `#pragma DATA_ALIGN(${name}, 2)\nconst unsigned ${name}[] = { ${words.join(",")} };\n`;
    return builtInFile(`table-${name}.c`, text);
  }

  /** The first of these that is in assembly, and that the firmware cannot do without. */
  firstVital(names: readonly string[]): { name: string; why: string; place: Place } | undefined {
    for (const name of names.filter((each) => !supportItem(each))) {
      const routine = this.routine(name);
      if (routine?.vital) return { name, why: routine.vital, place: routine.place };
    }
    return undefined;
  }

  /** The assembly file or binary library that defines a name. */
  fileWith(name: string): string | undefined {
    const inAssembly = this.routine(name)?.place.file;
    if (inAssembly) return inAssembly;
    const library = this.libraries.find((file) => this.contentOf(file).includes(`_${name}\0`));
    if (library) return this.tree.shown(library);
    // A library that is not here cannot be searched, but the names of its functions start with its own.
    const family = name.split("_")[0].toLowerCase();
    return this.absent.find((file) => family.length > 2 && file.toLowerCase().startsWith(family));
  }

  private contentOf(library: string): string {
    const bytes = this.contents.get(library) ?? this.tree.bytes(library);
    const text = typeof bytes === "string" ? bytes : new TextDecoder("latin1").decode(bytes);
    this.contents.set(library, text);
    return text;
  }
}
