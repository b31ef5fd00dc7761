// The compiler's options that change what a file means (SPRU514, 2.3).

export interface CompilerOptions {
  readonly includeDirs: readonly string[];
  readonly defines: readonly string[];
  /** These override `defines`, whatever their order. */
  readonly undefines: readonly string[];
  readonly preincludes: readonly string[];
  /** Absent where the project file does not say. */
  readonly fpu?: boolean;
}

export const NO_OPTIONS: CompilerOptions = { includeDirs: [], defines: [], undefines: [], preincludes: [] };

/** The values of one option on a command line. `flag` is a pattern for its spellings. */
export function flagValues(line: string, flag: string): string[] {
  const pattern = new RegExp(String.raw`(?:^|\s)(?:${flag})\s?((?:"(?:\\"(?=\S)|[^"])*"|[^\s"])+)`, "g");
  return [...line.matchAll(pattern)].map(([, value]) => value.replace(/\\"(?=.)|"/g, (quote) => quote.slice(1)));
}

export const DEFINE_FLAG = "-[dD]|--define=";

/** `path` makes one of the line's paths absolute. */
export function optionsIn(line: string, path: (given: string) => string): CompilerOptions {
  const support = flagValues(line, "--float_support=").at(-1);
  return {
    includeDirs: flagValues(line, "-[iI]|--include_path=").map(path),
    defines: flagValues(line, DEFINE_FLAG),
    undefines: flagValues(line, "-[uU]|--undefine="),
    preincludes: flagValues(line, "--preinclude=").map((file) => preinclude(file, path)),
    // A line that names the CPU is a whole one, and there the FPU is off unless asked for.
    fpu: support ? support.startsWith("fpu") : /(^|\s)(-v|--silicon_version=)28/.test(line) ? false : undefined,
  };
}

/** A bare name is looked for as any header is. */
export function preinclude(file: string, path: (given: string) => string): string {
  return /[\\/]/.test(file) ? path(file) : file.replaceAll('"', "");
}
