/**
 * Register headers are nearly all struct definitions, and every unit includes them. A definition is reused when it
 * has the same tokens, and every name that it looked up means the same as before.
 */

import type { CType, RecordType } from "../../cpu/index.ts";
import { typesMatch } from "../checker/type-rules.ts";
import type { Token } from "../lexer/token.ts";
import type { Parser } from "./parser.ts";
import type { Binding } from "./scopes.ts";

interface Entry {
  readonly type: RecordType;
  /** From `{` to the token after the definition, which decided that it ends there. */
  readonly tokens: readonly Token[];
  readonly names: ReadonlyMap<string, Binding | undefined>;
  readonly tags: ReadonlyMap<string, CType | undefined>;
  readonly abi: string;
}

function sameType(a: CType | undefined, b: CType | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && typesMatch(a, b, "identical"));
}

function sameMeaning(a: Binding | undefined, b: Binding | undefined): boolean {
  if (a?.kind === "enumerator" && b?.kind === "enumerator") return a.value === b.value;
  return a === b || (a?.kind === "typedef" && b?.kind === "typedef" && sameType(a.type, b.type));
}

export class RecordCache {
  /** By the opening brace, which is one object for all the units that include its header. */
  private readonly entries: WeakMap<Token, Entry> = new WeakMap();

  /** Steps over the definition that starts here, if it is known. */
  reuse(p: Parser, keyword: string, tag: string | undefined): RecordType | undefined {
    const entry = this.entries.get(p.token);
    // A header that one unit includes twice defines two distinct types.
    if (!entry || p.names.reads || p.sharedRecords.has(entry.type)) return undefined;
    const { type, tokens, names, tags, abi } = entry;
    if (type.record.keyword !== keyword || type.record.tag !== tag || abi !== p.abi) return undefined;
    for (let index = 0; index < tokens.length; index++) {
      if (tokens[index].text !== p.tokens[p.position + index]?.text) return undefined;
    }
    for (const [name, meaning] of names) if (!sameMeaning(meaning, p.names.find(name))) return undefined;
    for (const [name, meaning] of tags)
      if (name !== tag && !sameType(meaning, p.tags.find(name)?.type)) return undefined;
    p.seek(p.position + tokens.length - 1);
    p.sharedRecords.add(type);
    return type;
  }

  /** Runs `define`, and keeps the result unless it also declared other names or drew a diagnostic. */
  remember(p: Parser, type: RecordType, define: () => void): RecordType {
    const { names, tags, report, position } = p;
    if (names.reads) {
      define();
      return type;
    }
    const effects = (): number => names.declarations + tags.declarations + report.reports + p.abandoned;
    const before = effects();
    const nameReads = names.watch();
    const tagReads = tags.watch();
    try {
      define();
    } finally {
      names.reads = undefined;
      tags.reads = undefined;
    }
    if (effects() === before) {
      const tokens = p.tokens.slice(position, p.position + 1);
      const tagTypes = new Map([...tagReads].map(([name, tag]) => [name, tag?.type]));
      this.entries.set(tokens[0], { type, tokens, names: nameReads, tags: tagTypes, abi: p.abi });
      p.sharedRecords.add(type);
    }
    return type;
  }
}
