import type { Diagnostic, SourceFile } from "../core/index.ts";
import type { Abi } from "../cpu/index.ts";
import { attempt, REFUSE, Reporter } from "./diagnostics/reporter.ts";
import { makeToken, type Token } from "./lexer/token.ts";
import { Parser } from "./parser/parser.ts";
import { Placement } from "./parser/pragmas.ts";
import { RecordCache } from "./parser/record-cache.ts";
import { Snippet } from "./parser/snippet.ts";
import { parseUnit, unitOf } from "./parser/unit.ts";
import { predefinedMacros } from "./preprocessor/predefined.ts";
import { HeaderCache, Preprocessor } from "./preprocessor/preprocessor.ts";
import type { TranslationUnit } from "./tree.ts";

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
  /** Read ahead of the file. */
  readonly prelude?: SourceFile;
  /** Statements may stand outside any function. */
  readonly snippet?: boolean;
  /** Pass the same one for all units of a build. */
  readonly cache?: CompileCache;
}

export interface CompileResult {
  /** After errors it holds what could be parsed, and must not be run. */
  readonly unit: TranslationUnit;
  readonly diagnostics: readonly Diagnostic[];
  /** Each header once, in the order of first inclusion. */
  readonly included: readonly SourceFile[];
  /** The function that holds a snippet's statements and late initialisers. */
  readonly snippet?: Pick<Snippet, "definition" | "hasStatements">;
}

/** Work on headers that later units can reuse. */
export class CompileCache {
  readonly headers: HeaderCache = new HeaderCache();
  readonly records: RecordCache = new RecordCache();
}

function runPreprocessor(
  source: SourceFile,
  options: CompileOptions,
  report: Reporter,
): [Preprocessor, finished: boolean] {
  const { resolveInclude, defines = new Map(), abi = "coff", cache = new CompileCache(), prelude } = options;
  const preprocessor = new Preprocessor(resolveInclude, cache.headers, report);
  preprocessor.predefine(predefinedMacros(abi));
  preprocessor.predefine(defines);
  const finished = attempt(REFUSE, () => (!prelude || preprocessor.run(prelude)) && preprocessor.run(source));
  return [preprocessor, finished === true];
}

/** The text after preprocessing, on one line. */
export function preprocess(
  source: SourceFile,
  options: CompileOptions,
): { text: string; diagnostics: readonly Diagnostic[]; included: readonly SourceFile[] } {
  const report = new Reporter();
  const [{ tokens, included }] = runPreprocessor(source, options, report);
  const gap = (token: Token, i: number): string =>
    token.spaceBefore || token.place.line !== tokens[i - 1]?.place.line ? " " : "";
  const text = tokens.map((token, i) => gap(token, i) + token.text).join("");
  return { text, diagnostics: report.diagnostics, included: [...included.values()] };
}

/** Preprocesses, parses and checks one C file. Faults in the source are diagnostics, never exceptions. */
export function compile(source: SourceFile, options: CompileOptions): CompileResult {
  const { abi = "coff", cache = new CompileCache() } = options;
  const report = new Reporter();
  const [preprocessor, finished] = runPreprocessor(source, { ...options, cache }, report);

  const tokens = finished ? preprocessor.tokens : [];
  tokens.push(makeToken("end", "", tokens.at(-1)?.place ?? { file: source.path, line: 1, column: 1 }));
  report.muted = !finished || preprocessor.textMissing;
  const placement = new Placement(preprocessor.pragmas, report);
  const parser = new Parser(tokens, placement, abi, options.knownFunction, cache.records, report);
  if (options.snippet) parser.snippet = new Snippet(parser);
  attempt(REFUSE, () => parseUnit(parser));
  const included = [...preprocessor.included.values()];
  const snippet = parser.snippet && {
    definition: parser.snippet.definition,
    hasStatements: parser.snippet.hasStatements,
  };
  return { unit: unitOf(parser, source.path), diagnostics: report.diagnostics, included, snippet };
}
