// A build, from the user's files to a linked program.

import { knownFunction, link, type Resolution, resolve } from "../compiler/index.ts";
import type { Diagnostic, SourceFile } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import { binaryFirmware, chosenBinary, withFallback } from "./binary.ts";
import { BUILT_IN_FOLDER } from "./built-in/headers.ts";
import { supportItem } from "./built-in/support.ts";
import { defaultHandlers } from "./built-in/support-interrupts.ts";
import { definesMain, definitionLine } from "./c-text.ts";
import { type Compiled, chooseMain, Duplicates, isBroken, isNamedBy, mainOf, usesAdc } from "./choices.ts";
import { Causes, distinct, errorsOf } from "./failure/causes.ts";
import type { Cause } from "./failure/obstacles.ts";
import { otherChip } from "./failure/other-chip.ts";
import type { BuildRequest, Firmware, Obstacle } from "./firmware.ts";
import { Foreign } from "./foreign.ts";
import { type Inventory, isC, isCpp, takeInventory } from "./inventory.ts";
import { type Linking, readLinkerFiles } from "./linker-files.ts";
import { compilePaste, isPaste } from "./paste/paste.ts";
import { isAbsolute, nameOf, resolvePath } from "./paths.ts";
import { SNIPPET, snippetMain, withoutCopies } from "./snippet/main.ts";
import { withStartUp } from "./start-up.ts";
import { supply } from "./supply.ts";
import { Tree } from "./tree.ts";
import { Units } from "./units.ts";
import { listed } from "./wording.ts";

const isError = ({ severity }: Diagnostic): boolean => severity === "error";

class Build {
  private readonly notes: string[];
  private readonly inventory: Inventory;
  private readonly units: Units;
  private readonly causes: Causes;
  private readonly linking: Linking;
  private readonly foreign: Foreign;
  private readonly pasted: boolean;
  private snippet: boolean = false;

  constructor(
    private readonly tree: Tree,
    private readonly request: BuildRequest,
  ) {
    this.inventory = takeInventory(tree, request);
    this.units = new Units(tree, this.inventory, request);
    this.causes = new Causes(tree, this.inventory);
    this.linking = readLinkerFiles(tree, this.inventory, this.units);
    this.foreign = new Foreign(tree, this.inventory, this.linking);
    this.pasted = isPaste(tree, this.inventory, request);
    this.notes = [...this.inventory.notes];
  }

  run(): Firmware {
    const { tree, inventory, units, request, notes, pasted } = this;
    const paths = inventory.files.filter(isC);
    const files = units.compileAll(paths, (source) =>
      pasted ? compilePaste(source, units, notes) : units.compile(source),
    );
    const mains = files.filter((file) => mainOf(file) || definesMain(file.mended ?? file.source.text));

    const wanted = mains.filter(({ source }) => isNamedBy(source.path, request.main));
    const chip = otherChip(tree, inventory, wanted.length > 0 ? wanted : mains.length > 0 ? mains : files, notes);
    if (chip) return this.refuse({ diagnostic: chip }, mains);
    const isChosen = wanted.length > 0 || mains.some(({ named }) => named) || request.call?.length;
    const elsewhere = isChosen ? undefined : this.mainElsewhere(mains.length > 0);
    if (elsewhere) return this.refuse(elsewhere, mains);
    if (paths.length === 0) throw new InputError("there is no C file to build", request.sources?.[0]);

    const main = chooseMain(files, request.main, notes);
    if (main && request.call?.length)
      throw new InputError(`--call is for a snippet, and ${main.source.path} has a main`);
    if (main)
      return this.link(
        main,
        files.filter((file) => file === main || !mainOf(file)),
      );
    if (mains.some(isBroken)) return this.fail(mains.filter(isBroken));
    if (inventory.projectFile && !request.call?.length) return this.refuse(this.causes.noMain(), files);
    return this.linkSnippet(pasted ? files : units.compileAll(paths, (source) => units.compile(source, SNIPPET)));
  }

  /** What is left of a program without its real `main` must not run in its place. */
  private mainElsewhere(rivalled: boolean): Cause | undefined {
    const { obstacles } = this.causes;
    const assembly = rivalled ? undefined : this.foreign.routine("main");
    return (
      obstacles.inCpp(["main"], rivalled) ??
      (assembly && obstacles.inAssembly("main", "is the whole program", assembly.place))
    );
  }

  private linkSnippet(files: readonly Compiled[]): Firmware {
    this.snippet = true;
    if (files.some(isBroken)) return this.fail(files);
    const { files: all, unjudged } = snippetMain(files, this.request.call ?? [], this.units, this.notes);
    return { ...this.link(all[all.length - 1], all), unjudged };
  }

  private link(main: Compiled, theirs: readonly Compiled[]): Firmware {
    const { inventory, linking, foreign, notes, snippet } = this;
    const entry = mainOf(main);
    if (!entry) return this.fail([main]);
    const first = snippet ? theirs[0] : main;
    const all = [...theirs, ...supply(theirs, first, this.units, foreign)];
    const duplicates = new Duplicates(all, main);
    const resolution = resolve(
      all.map(({ unit }) => unit),
      entry,
      duplicates.choose,
    );
    notes.push(...duplicates.notes, ...linking.notes);

    // A file with errors stops the build only if it is needed, or holds what is missing.
    const used = all.filter((file) => file.named || resolution.units.has(file.unit));
    const lacking = lackingNames(resolution);
    const broken = all.filter(isBroken);
    const needed = broken.filter(
      (file) => used.includes(file) || lacking.some((name) => definitionLine(file.source.text, name)),
    );
    if (needed.length > 0) return this.fail([first, ...used, ...needed]);
    const vital = foreign.firstVital(resolution.missing.map(({ name }) => name));
    const obstacle =
      this.causes.obstacles.kernel([]) ??
      this.causes.obstacles.inCpp(lacking) ??
      (vital && this.causes.obstacles.inAssembly(vital.name, vital.why, vital.place));
    if (obstacle) return this.refuse(obstacle, [first, ...used]);

    const { program, diagnostics } = link(resolution, {
      placement: snippet ? withoutCopies(linking.placement) : linking.placement,
      abi: inventory.abi,
      floats: floatsOf(inventory),
      foreign: (name) => foreign.fileWith(name),
      equivalentOf: (name) => (foreign.routine(name)?.isDelay ? "DSP28x_usDelay" : undefined),
      // A linked program runs all of it, so there the build fails over to that.
      defers: () => !this.pasted && !snippet && this.causes.obstacles.linkedProgram() === undefined,
      ramSectionOf: (name) => foreign.routine(name)?.section ?? foreign.ramSection,
      defaultHandlers: new Set(defaultHandlers()),
      isBuiltIn: (file) => file.startsWith(`${BUILT_IN_FOLDER}/`),
    });
    if (!program) {
      // A macro may hide the definition.
      const names = diagnostics.flatMap(({ missing }) => missing?.name ?? []);
      const suspects = broken.filter(({ source }) => names.some((name) => source.text.includes(name)));
      return this.fail([first, ...used], diagnostics, suspects);
    }
    this.noteGaps(broken, used);
    const started = snippet ? program : withStartUp(program, foreign.assembly, notes);
    return {
      ...this.finish([first, ...used], [...linking.warnings, ...diagnostics]),
      program: started,
      obstacle: this.libraryInCharge(resolution),
    };
  }

  /** Where the C leaves the ADC to a binary library, as PSIM's does, a run that skips the library shows nothing. */
  private libraryInCharge(resolution: Resolution): Obstacle | undefined {
    if (usesAdc(resolution)) return undefined;
    const names = resolution.missing
      .map(({ name }) => name)
      .filter((name) => !knownFunction(name) && !supportItem(name));
    const library = names.map((name) => this.foreign.fileWith(name)).find((file) => file && !/\.asm$/i.test(file));
    if (library === undefined) return undefined;
    return { kind: "library", needs: `the binary library ${library}`, binary: this.causes.obstacles.linkedProgram() };
  }

  private noteGaps(leftOut: readonly Compiled[], used: readonly Compiled[]): void {
    const { notes, inventory } = this;
    const names = leftOut.map(({ source }) => nameOf(source.path));
    if (names.length > 0) notes.push(`Left out, as nothing reaches them and they do not compile: ${listed(names)}.`);
    const cpp = inventory.files.filter(isCpp).map(nameOf);
    if (cpp.length > 0)
      notes.push(`Left out, as they are C++ and no C calls them: ${listed(cpp)}. No constructor ran.`);
    const absent = inventory.absent.filter((name) => /\.(c|cmd)$/i.test(name));
    if (absent.length > 0)
      notes.push(`The project lists files that are not here: ${listed(absent)}. Built-in versions stand in for TI's.`);
    if ((inventory.description || inventory.files.length > 1) && this.units.includes.usedBuiltIns)
      notes.push(
        "TI's headers are not here, so the built-in ones were used, with DSP28_PLLCR = 10 and DSP28_DIVSEL = 2.",
      );
    if (
      inventory.optionsOf().fpu === false &&
      used.some(({ source }) => !source.builtIn && /\b(float|float32|double)\b/.test(source.text))
    )
      notes.push(
        "The project is built without the FPU, so on the chip its float arithmetic takes far longer than estimated here.",
      );
  }

  /** `suspects` have errors that count only if nothing else explains the failure. */
  private fail(
    files: readonly Compiled[],
    linked: readonly Diagnostic[] = [],
    suspects: readonly Compiled[] = [],
  ): Firmware {
    const errors = this.quoted([...files.flatMap(errorsOf), ...linked.filter(isError)], files);
    const cause = this.causes.of(errors);
    const binary = cause?.obstacle ? undefined : this.causes.obstacles.linkedProgram();
    if (binary) this.notes.push(`${this.tree.shown(binary)} was linked earlier, and --binary runs that.`);
    if (cause) return this.refuse(cause, files);
    const all = [...suspects.flatMap(errorsOf), ...errors].map((error) => this.causes.elsewhere.withHeader(error));
    return this.finish([...files, ...suspects], all);
  }

  private refuse({ diagnostic, obstacle }: Cause, files: readonly Compiled[]): Firmware {
    return { ...this.finish(files, [diagnostic]), obstacle };
  }

  private sourcesOf(files: readonly Compiled[]): SourceFile[] {
    const texts = [
      ...files.map(({ source }) => source),
      ...files.flatMap(({ included }) => included),
      ...this.linking.sources,
    ];
    return [...new Map(texts.filter(({ builtIn }) => !builtIn).map((source) => [source.path, source])).values()];
  }

  /** With each one's line as the user has it, which for a paste is not as it was compiled. */
  private quoted(diagnostics: readonly Diagnostic[], files: readonly Compiled[]): Diagnostic[] {
    return distinct(diagnostics).map((diagnostic) => {
      const { place, sourceLine } = diagnostic;
      const isMended = files.some(({ source, mended }) => mended && source.path === place?.file);
      const line = place && (isMended || sourceLine === undefined) ? this.tree.lineAt(place) : sourceLine;
      return { ...diagnostic, sourceLine: line };
    });
  }

  private finish(files: readonly Compiled[], messages: readonly Diagnostic[]): Firmware {
    const warnings = files.flatMap(({ diagnostics }) => diagnostics.filter((each) => !isError(each)));
    return {
      diagnostics: this.quoted([...warnings, ...messages], files),
      notes: [...this.notes, ...this.units.includes.remarks(this.sourcesOf(files))],
      sources: this.sourcesOf(files),
      snippet: this.snippet,
      stored: (path) => this.tree.bytes(resolvePath(this.tree.cwd, path)),
      snapshot: this.tree.snapshot,
    };
  }
}

/** What is reached, and is defined by none of the user's C. A built-in must not stand in for the user's own version. */
function lackingNames({ missing, functions }: Resolution): string[] {
  const ours = functions.map(({ symbol }) => symbol).filter(({ place }) => place.file.startsWith(BUILT_IN_FOLDER));
  return [...missing, ...ours].map(({ name }) => name).filter((name) => name !== "main");
}

function floatsOf({ description, files, absent }: Inventory): "fast" | "standard" | "software" {
  if (description?.optionsOf("").fpu === false) return "software";
  return [...files, ...absent].some((path) => /fast_supplement|^(div|sin|sqrt)_f32\./i.test(nameOf(path)))
    ? "fast"
    : "standard";
}

/** Faults in the firmware come back as diagnostics. Bad usage and unreadable files throw an `InputError`. */
export function buildFirmware(request: BuildRequest): Firmware {
  const tree = new Tree(request.files, request.edits ?? {}, request.sources?.some(isAbsolute) ?? false);
  const chosen = chosenBinary(tree, request);
  if (chosen !== undefined) return binaryFirmware(tree, chosen, request);
  const built = new Build(tree, request).run();
  return request.binary === false ? built : withFallback(tree, built, request);
}
