import type { Place } from "../../core/index.ts";
import type { CType, IntegerType, RecordType } from "../../cpu/index.ts";
import type { FunctionSymbol, LocalVariable, Variable } from "../tree.ts";

/** What an ordinary identifier stands for. */
export type Binding =
  | Variable
  | FunctionSymbol
  | { readonly kind: "typedef"; readonly place: Place; readonly type: CType }
  | { readonly kind: "enumerator"; readonly place: Place; readonly type: IntegerType; readonly value: bigint }
  | { readonly kind: "variable-length"; readonly place: Place; readonly type: CType; readonly pointer: LocalVariable };

export interface Tag {
  readonly keyword: string;
  readonly type: RecordType | IntegerType;
  /** Absent while the tag is only declared. */
  readonly definedAt: Place | undefined;
}

/** Nested scopes of one name space. */
export class Scopes<Meaning> {
  /** While set, notes every name that is asked for and what it meant. */
  reads: Map<string, Meaning | undefined> | undefined;
  declarations: number = 0;
  private readonly levels: Map<string, Meaning>[] = [new Map()];

  get depth(): number {
    return this.levels.length;
  }

  enter(): void {
    this.levels.push(new Map());
  }

  leaveTo(depth: number): void {
    this.levels.length = depth;
  }

  watch(): ReadonlyMap<string, Meaning | undefined> {
    this.reads = new Map();
    return this.reads;
  }

  find(name: string): Meaning | undefined {
    let meaning: Meaning | undefined;
    for (let level = this.levels.length - 1; level >= 0 && !meaning; level--) meaning = this.levels[level].get(name);
    this.reads?.set(name, meaning);
    return meaning;
  }

  findInnermost(name: string): Meaning | undefined {
    return this.levels[this.levels.length - 1].get(name);
  }

  declare(name: string, meaning: Meaning): void {
    this.declarations++;
    this.levels[this.levels.length - 1].set(name, meaning);
  }
}
