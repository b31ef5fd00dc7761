import type { Diagnostic, SourceFile } from "../core/source.ts";
import type { TranslationUnit } from "./tree.ts";
import type { Abi } from "./types.ts";

/**
 * Finds the header that `from` includes. `name` has forward slashes, whatever the source had. A path must stand for
 * one text throughout a build.
 */
export type IncludeResolver = (name: string, from: SourceFile, angled: boolean) => SourceFile | undefined;

/** A function that can be called without a declaration. */
export interface KnownFunction {
  /** In C, with no typedef names: `double sqrt(double)`. */
  readonly prototype: string;
  /** The header that declares it, which a warning then asks for. Absent for an intrinsic. */
  readonly header?: string;
}

export interface CompileOptions {
  readonly resolveInclude: IncludeResolver;
  /** As with `-D`: a name, or a name with parameters, and its replacement. */
  readonly defines?: ReadonlyMap<string, string>;
  /** COFF unless given. */
  readonly abi?: Abi;
  /** Asked when an undeclared name is called. */
  readonly knownFunction?: (name: string) => KnownFunction | undefined;
  /** Pass the same one for all units of a build. */
  readonly cache?: CompileCache;
}

export interface CompileResult {
  /** After errors it holds what could be parsed, and must not be run. */
  readonly unit: TranslationUnit;
  readonly diagnostics: readonly Diagnostic[];
  /** Each header once, in the order of first inclusion. */
  readonly included: readonly SourceFile[];
}

/** Work on headers that later units can reuse. */
export class CompileCache {}

/** Preprocesses, parses and checks one C file. Faults in the source are diagnostics, never exceptions. */
export function compile(source: SourceFile, _options: CompileOptions): CompileResult {
  const unit: TranslationUnit = { file: source.path, variables: [], functions: [], imports: [] };
  return { unit, diagnostics: [{ severity: "error", message: "the C parser is not written yet" }], included: [] };
}
