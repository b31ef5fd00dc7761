// Compiles each file with the options that the project and the user give it.

import type { SourceFile } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import { builtInFile } from "./built-in/headers.ts";
import { BuildCache, type UnitSettings } from "./cache.ts";
import { type Compiled, isBroken } from "./choices.ts";
import type { BuildRequest } from "./firmware.ts";
import { Includes } from "./includes.ts";
import type { Inventory } from "./inventory.ts";
import { isInside } from "./paths.ts";
import type { Tree } from "./tree.ts";

/** What a unit gets beyond its options. */
export interface Extras {
  /** C to read ahead of it. */
  readonly before?: string;
  readonly snippet?: boolean;
}

/** Many add this to their installed copy of TI's device header, which then does not travel with the project. */
const BYTE_TYPE = "typedef unsigned char Uint8;";

function macrosOf(defines: readonly string[]): Map<string, string> {
  return new Map(
    defines.map((text) => {
      const [, name, value = "1"] = /^\s*([A-Za-z_]\w*(?:\([\w\s,.]*\))?)\s*(?:=(.*))?$/.exec(text) ?? [];
      if (name === undefined) throw new InputError(`-D ${text}: write NAME or NAME=VALUE`);
      return [name, value];
    }),
  );
}

export class Units {
  readonly includes: Includes;
  private readonly cache: BuildCache;
  private readonly given: ReadonlyMap<string, string>;

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
    request: BuildRequest,
  ) {
    this.includes = new Includes(tree, inventory);
    this.given = macrosOf(request.defines ?? []);
    this.cache = request.cache ?? new BuildCache();
    this.cache.beginBuild();
  }

  settingsOf(source: SourceFile, { before, snippet }: Extras = {}): UnitSettings {
    const { includeDirs, defines, undefines, preincludes, fpu } = this.inventory.optionsOf(this.tree.pathOf(source));
    const prelude = [
      ...[...undefines, ...(fpu === false ? ["__TMS320C28XX_FPU32__"] : [])]
        .filter((name) => /^[A-Za-z_]\w*$/.test(name) && !this.given.has(name))
        .map((name) => `#undef ${name}`),
      ...preincludes.map((path) => `#include "${path.replace(/["\n]/g, "")}"`),
      ...(before ? [before] : []),
    ];
    return {
      resolveInclude: this.includes.resolverFor(includeDirs),
      defines: this.withGiven(defines),
      abi: this.inventory.abi,
      prelude: prelude.length > 0 ? builtInFile("pre-include.h", `${prelude.join("\n")}\n`) : undefined,
      snippet,
    };
  }

  linkerSettings(): UnitSettings {
    const { description, libraryDirs, optionsOf, abi } = this.inventory;
    return {
      resolveInclude: this.includes.resolverFor([...libraryDirs, ...optionsOf().includeDirs]),
      defines: this.withGiven(description?.linkerDefines ?? []),
      abi,
    };
  }

  compile(source: SourceFile, extras: Extras = {}): Compiled {
    const named = this.inventory.named.has(this.tree.pathOf(source) ?? "");
    const file = { ...this.cache.compile(source, this.settingsOf(source, extras)), source, named };
    if (extras.before?.includes(BYTE_TYPE) || !this.lacksByteType(file)) return file;
    const mended = this.compile(source, { ...extras, before: `${BYTE_TYPE}\n${extras.before ?? ""}` });
    if (!isBroken(mended))
      this.includes.notes.add("TI's headers have no Uint8. It was taken as unsigned char, as in copies that add it.");
    return mended;
  }

  /** A C file that another one includes is no unit of its own. */
  compileAll(paths: readonly string[], compile: (source: SourceFile) => Compiled): Compiled[] {
    const files = paths.map((path) => compile(this.tree.source(path)));
    const included = new Set(
      files.flatMap(({ included, source }) => included.map(({ path }) => path).filter((path) => path !== source.path)),
    );
    const outermost = files.filter(({ source }) => !included.has(source.path));
    return outermost.length > 0 ? outermost : files;
  }

  compileOurs(source: SourceFile, defines: ReadonlyMap<string, string> = new Map()): Compiled {
    const settings = { resolveInclude: this.includes.resolverFor([]), defines, abi: this.inventory.abi };
    return { ...this.cache.compile(source, settings), source, named: false };
  }

  private withGiven(fromProject: readonly string[]): Map<string, string> {
    return new Map([...macrosOf(fromProject.filter((text) => /^[A-Za-z_]\w*(=|$)/.test(text))), ...this.given]);
  }

  private lacksByteType({ diagnostics, included }: Compiled): boolean {
    if (!diagnostics.some(({ missing }) => missing?.name === "Uint8")) return false;
    const device = included.find(({ path }) => /DSP2833x_Device\.h$/i.test(path));
    return device !== undefined && !isInside(this.tree.pathOf(device) ?? "", this.inventory.root ?? this.tree.cwd);
  }
}
