// Compiles each file with the options that the project and the user give it.

import type { SourceFile } from "../core/index.ts";
import { InputError } from "../core/index.ts";
import { builtInFile } from "./built-in/headers.ts";
import { BuildCache, type UnitSettings } from "./cache.ts";
import type { Compiled } from "./choices.ts";
import type { BuildRequest } from "./firmware.ts";
import { Includes } from "./includes.ts";
import type { Inventory } from "./inventory.ts";
import { Additions } from "./ti/additions.ts";
import type { Tree } from "./tree.ts";

/** What a unit gets beyond its options. */
export interface Extras {
  /** C to read ahead of it. */
  readonly before?: string;
  readonly snippet?: boolean;
}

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
  private readonly additions: Additions;
  private readonly cache: BuildCache;
  private readonly given: ReadonlyMap<string, string>;

  constructor(
    private readonly tree: Tree,
    private readonly inventory: Inventory,
    request: BuildRequest,
  ) {
    this.includes = new Includes(tree, inventory);
    this.additions = new Additions(tree, inventory);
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
    const attempt = (added: readonly string[]): Compiled => {
      const before = [...added, extras.before ?? ""].join("\n").trim();
      return { ...this.cache.compile(source, this.settingsOf(source, { ...extras, before })), source, named };
    };
    return this.additions.complete(attempt, this.includes.notes);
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
}
