// A build, from the user's files to a linked program.

import { link, type Placement, resolve, STOCK_PLACEMENT } from "../compiler/index.ts";
import type { Diagnostic, SourceFile } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import { BUILT_IN_FOLDER } from "./built-in/headers.ts";
import { defaultHandlers } from "./built-in/support-interrupts.ts";
import { BuildCache, type UnitSettings } from "./cache.ts";
import { type Compiled, chooseMain, Duplicates, isBroken, mainOf } from "./choices.ts";
import type { BuildRequest, Firmware } from "./firmware.ts";
import { placesProgram, readPlacement } from "./formats/linker-file.ts";
import { Includes } from "./includes.ts";
import { definesMain, type Inventory, takeInventory } from "./inventory.ts";
import { extensionOf, isAbsolute, nameOf } from "./paths.ts";
import { SNIPPET_PRELUDE, SNIPPET_START, snippetMain } from "./snippet.ts";
import { clockSettings, foreignLookup, suppliedSources } from "./supply.ts";
import { Tree } from "./tree.ts";

const NOT_C = /\.(cpp|asm|cmd|lib|l28)$/i;

function macrosOf(defines: readonly string[]): Map<string, string> {
  return new Map(
    defines.map((text) => {
      const [, name, value = "1"] = /^\s*([A-Za-z_]\w*(?:\([\w\s,.]*\))?)\s*(?:=(.*))?$/.exec(text) ?? [];
      if (name === undefined) throw new InputError(`-D ${text}: write NAME or NAME=VALUE`);
      return [name, value];
    }),
  );
}

/** With its own headers, firmware for another family would compile, and then mean nothing on this ADC. */
function foreignAdc(included: readonly SourceFile[]): Diagnostic | undefined {
  const header = included.find(({ path }) => /^(DSP|F)28(0[23567]x|1x|37x[DS]?|004x)_Adc\.h$/i.test(nameOf(path)));
  if (!header) return undefined;
  const name = nameOf(header.path);
  const place = { file: header.path, line: 1, column: 1 };
  return { severity: "error", message: `${name} is for another ADC`, place, missing: { kind: "header", name } };
}

class Build {
  readonly notes: string[];
  private readonly inventory: Inventory;
  private readonly includes: Includes;
  private readonly settings: UnitSettings;
  private readonly cache: BuildCache;
  private linkerFiles: SourceFile[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly request: BuildRequest,
  ) {
    this.inventory = takeInventory(tree, request);
    this.notes = [...this.inventory.notes];
    this.includes = new Includes(tree, this.inventory);
    const fromProject = (this.inventory.description?.defines ?? []).filter((text) => /^[A-Za-z_]\w*(=|$)/.test(text));
    const defines = macrosOf([...fromProject, ...(request.defines ?? [])]);
    this.settings = { resolveInclude: this.includes.resolve, defines, abi: this.inventory.abi };
    this.cache = request.cache ?? new BuildCache();
    this.cache.beginBuild();
  }

  run(): Firmware {
    const { request, notes } = this;
    const paths = this.inventory.files.filter((file) => !NOT_C.test(file));
    if (paths.length === 0) {
      const isCpp = this.inventory.files.some((file) => extensionOf(file) === ".cpp");
      throw new InputError(
        isCpp ? "the sources are C++, which is not supported" : "there is no C file to build",
        request.sources?.[0],
      );
    }
    let files = this.compileAll(paths, undefined);
    const main = chooseMain(files, request.main, notes);
    if (main && request.call?.length)
      throw new InputError(`--call is for a snippet, and ${main.source.path} has a main`);
    if (main)
      return this.link(
        main,
        files.filter((file) => file === main || !mainOf(file)),
        false,
      );

    const unreadable = files.filter((file) => isBroken(file) && definesMain(file.source.text));
    if (unreadable.length > 0)
      return this.finish(
        unreadable,
        unreadable.flatMap(({ diagnostics }) => diagnostics),
        false,
      );
    files = this.compileAll(paths, SNIPPET_PRELUDE);
    if (files.some(isBroken))
      return this.finish(
        files,
        files.flatMap(({ diagnostics }) => diagnostics),
        true,
      );
    const start = this.compileOurs(SNIPPET_START);
    const started = { ...start, unit: snippetMain(start.unit, files, request.call ?? [], notes) };
    return this.link(started, [...files, started], true);
  }

  /** A C file that another one includes is no unit of its own. */
  private compileAll(paths: readonly string[], snippetPrelude: SourceFile | undefined): Compiled[] {
    const files = paths.map((path): Compiled => {
      const source = this.tree.source(path);
      return {
        ...this.cache.compile(source, { ...this.settings, snippetPrelude }),
        source,
        named: this.inventory.named.has(path),
      };
    });
    const included = new Set(
      files.flatMap(({ included, source }) => included.map(({ path }) => path).filter((path) => path !== source.path)),
    );
    const outermost = files.filter(({ source }) => !included.has(source.path));
    return outermost.length > 0 ? outermost : files;
  }

  private compileOurs(source: SourceFile, defines: ReadonlyMap<string, string> = new Map()): Compiled {
    return { ...this.cache.compile(source, { ...this.settings, defines }), source, named: false };
  }

  private link(main: Compiled, theirs: readonly Compiled[], snippet: boolean): Firmware {
    const entry = mainOf(main);
    if (!entry) return this.finish([main], main.diagnostics, snippet);
    const foreign = foreignAdc(main.included);
    if (foreign) return this.finish([main], [foreign], snippet);
    const supplied = suppliedSources(theirs.map(({ unit }) => unit));
    const first = snippet ? theirs[0] : main;
    const clocks =
      supplied.length > 0 && this.hasOwnClocks(first) ? clockSettings(first.source, this.settings) : undefined;
    const all = [...theirs, ...supplied.map((source) => this.compileOurs(source, clocks))];
    const duplicates = new Duplicates(all, main);
    const resolution = resolve(
      all.map(({ unit }) => unit),
      entry,
      duplicates.choose,
    );
    this.notes.push(...duplicates.notes);

    // A file with errors stops the build only if it is needed, or may hold what is missing.
    const used = all.filter((file) => file.named || resolution.units.has(file.unit));
    const diagnostics = used.flatMap((file) => file.diagnostics);
    if (used.some(isBroken)) return this.finish([first, ...used], diagnostics, snippet);

    const linked = link(resolution, {
      placement: this.placement(),
      abi: this.inventory.abi,
      foreign: foreignLookup(this.tree, this.inventory),
      defaultHandlers: new Set(defaultHandlers()),
      isBuiltIn: (file) => file.startsWith(`${BUILT_IN_FOLDER}/`),
    });
    const missing = linked.diagnostics.flatMap(({ missing }) => missing?.name ?? []);
    const broken = all.filter(isBroken);
    const suspects = broken.filter(({ source }) => missing.some((name) => source.text.includes(name)));
    this.noteGaps(
      broken.filter((file) => !suspects.includes(file)),
      missing.length > 0,
    );
    const messages = [...diagnostics, ...suspects.flatMap((file) => file.diagnostics), ...linked.diagnostics];
    return { ...this.finish([first, ...used, ...suspects], messages, snippet), program: linked.program };
  }

  private hasOwnClocks({ source, included }: Compiled): boolean {
    const sets = ({ text, builtIn }: SourceFile): boolean =>
      !builtIn && /define\s+(DSP28_PLLCR|DSP28_DIVSEL|CPU_RATE|CPU_FRQ_)/.test(text);
    return (
      [source, ...included].some(sets) || [...this.settings.defines.keys()].some((name) => /^(DSP28|CPU)_/.test(name))
    );
  }

  private noteGaps(leftOut: readonly Compiled[], anyMissing: boolean): void {
    const { notes, inventory } = this;
    const names = (list: readonly string[]): string =>
      list.slice(0, 4).join(", ") + (list.length > 4 ? ` and ${list.length - 4} more` : "");
    if (leftOut.length > 0)
      notes.push(
        `Left out, as nothing reaches them and they do not compile: ${names(leftOut.map(({ source }) => nameOf(source.path)))}.`,
      );
    const absent = inventory.absent.filter(
      (name) => /\.(c|cmd)$/i.test(name) || (anyMissing && !/^(rts|libc)/.test(name)),
    );
    if (absent.length > 0)
      notes.push(`The project lists files that are not here: ${names(absent)}. Built-in versions stand in for TI's.`);
    if ((inventory.description || inventory.files.length > 1) && this.includes.usedBuiltIns) {
      notes.push(
        "TI's headers are not here, so the built-in ones were used, with DSP28_PLLCR = 10 and DSP28_DIVSEL = 2.",
      );
    }
  }

  /** Of several files that each lay out the whole program: the project's choice, or else the one for this device's RAM. */
  private placement(): Placement {
    const { tree, inventory } = this;
    const { linkerFile = "", stackWords, heapWords } = inventory.description ?? {};
    const all = inventory.files.filter((file) => extensionOf(file) === ".cmd").map((file) => tree.source(file));
    const merit = ({ path }: SourceFile): number =>
      4 * Number(nameOf(path).toLowerCase() === nameOf(linkerFile).toLowerCase()) +
      2 * Number(nameOf(path).includes("28335")) +
      Number(/ram/i.test(nameOf(path)));
    const [chosen, ...rivals] = all.filter(placesProgram).sort((a, b) => merit(b) - merit(a));
    if (rivals.length > 0)
      this.notes.push(
        `Memory is laid out by ${chosen.path}, of ${rivals.length + 1} linker files; --exclude changes that.`,
      );
    this.linkerFiles = all.filter((file) => !rivals.includes(file));
    return this.linkerFiles.length > 0 ? readPlacement(this.linkerFiles, { stackWords, heapWords }) : STOCK_PLACEMENT;
  }

  private finish(files: readonly Compiled[], all: readonly Diagnostic[], snippet: boolean): Firmware {
    const texts = [
      ...files.map(({ source }) => source),
      ...files.flatMap(({ included }) => included),
      ...this.linkerFiles,
    ];
    const sources = [
      ...new Map(texts.filter(({ builtIn }) => !builtIn).map((source) => [source.path, source])).values(),
    ];
    const quoted = (diagnostic: Diagnostic): Diagnostic => {
      const { place, sourceLine } = diagnostic;
      return {
        ...diagnostic,
        sourceLine:
          sourceLine ?? sources.find(({ path }) => path === place?.file)?.text.split("\n")[(place?.line ?? 0) - 1],
      };
    };
    // A header's fault comes up in every unit that includes it.
    const distinct = new Map(
      all.map((each) => [
        each.missing?.kind === "header" ? each.message : JSON.stringify([each.message, each.place]),
        each,
      ]),
    );
    const notes = [...this.notes, ...this.includes.notes];
    return { diagnostics: [...distinct.values()].map(quoted), notes, sources, snippet, snapshot: this.tree.snapshot };
  }
}

/** Faults in the firmware come back as diagnostics. Bad usage and unreadable files throw an `InputError`. */
export function buildFirmware(request: BuildRequest): Firmware {
  return new Build(
    new Tree(request.files, request.edits ?? {}, request.sources?.some(isAbsolute) ?? false),
    request,
  ).run();
}
