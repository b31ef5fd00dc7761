import { CompileCache, type CompileResult, compile, type IncludeResolver, knownFunction } from "../compiler/index.ts";
import type { SourceFile } from "../core/index.ts";
import type { Abi } from "../cpu/index.ts";

export interface UnitSettings {
  readonly resolveInclude: IncludeResolver;
  readonly defines: ReadonlyMap<string, string>;
  readonly abi: Abi;
  readonly prelude?: SourceFile;
  readonly snippet?: boolean;
}

interface Entry {
  readonly key: string;
  readonly text: string;
  /** Each header that was asked for, and the answer. */
  readonly lookups: readonly [request: Parameters<IncludeResolver>, found: SourceFile | undefined][];
  readonly result: CompileResult;
}

/** Work that a later build can reuse. */
export class BuildCache {
  private readonly units: Map<string, Entry> = new Map();
  private headers: CompileCache = new CompileCache();

  /** A path may stand for another text from now on. */
  beginBuild(): void {
    this.headers = new CompileCache();
  }

  compile(source: SourceFile, settings: UnitSettings): CompileResult {
    const key = JSON.stringify([[...settings.defines], settings.abi, settings.prelude?.text, settings.snippet]);
    const earlier = this.units.get(source.path);
    const unchanged = ([request, found]: Entry["lookups"][number]): boolean => {
      const now = settings.resolveInclude(...request);
      return now?.path === found?.path && now?.text === found?.text;
    };
    if (earlier?.key === key && earlier.text === source.text && earlier.lookups.every(unchanged)) return earlier.result;

    const lookups: Entry["lookups"][number][] = [];
    const resolveInclude: IncludeResolver = (...request) => {
      const found = settings.resolveInclude(...request);
      lookups.push([request, found]);
      return found;
    };
    const result = compile(source, { ...settings, resolveInclude, knownFunction, cache: this.headers });
    this.units.set(source.path, { key, text: source.text, lookups, result });
    return result;
  }
}
