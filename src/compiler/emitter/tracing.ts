// The calls that code emitted for a debugger makes. Ordinary code has none of them, and neither kind is charged for them.

import type { Place, Site } from "../../core/index.ts";
import { type FunctionScope, LOCAL_SLOTS, type LocalSymbol } from "../../cpu/index.ts";
import type { LocalVariable } from "../tree.ts";
import type { Frame } from "./frame.ts";

export type Scopes = Map<Site, FunctionScope | undefined>;

/** Those of one function. */
export class Tracing {
  private readonly slots: Map<LocalVariable, number> = new Map();
  private readonly sites: Set<Site> = new Set();
  private readonly scope: FunctionScope & { readonly locals: LocalSymbol[] };

  constructor(
    private readonly f: Frame,
    private readonly scopes: Scopes,
  ) {
    const { symbol, parameters, locals, references } = f.definition;
    this.scope = { name: symbol.name, locals: [], globals: new Set([...references].map(({ name }) => name)) };
    for (const variable of f.linkage.site(symbol.place) ? [...parameters, ...locals] : []) {
      const { name, type, place } = variable;
      const inMemory = f.nameOf(variable) === undefined;
      if (name === "" || (!inMemory && this.slots.size === LOCAL_SLOTS)) continue;
      const home = inMemory ? { offset: f.offsetOf(variable) } : { slot: this.slots.size };
      if (!inMemory) this.slots.set(variable, this.slots.size);
      this.scope.locals.push({ name, type, line: place.line, home });
    }
  }

  /** On entry, since the frame's slots still hold the locals of an earlier call. */
  entry(): string {
    return this.slots.size > 0 ? `forget(fp,${this.slots.size});` : "";
  }

  /** After the statement's charge, since an interrupt that the charge lets in comes before the statement's effects. */
  step(place: Place, cycles: number | string): string {
    const site = this.f.linkage.site(place);
    if (!site) return "";
    const starts = !this.sites.has(site);
    this.sites.add(site);
    // Two functions on one line cannot be told apart.
    if (starts) this.scopes.set(site, this.scopes.has(site) ? undefined : this.scope);
    return `step(${site},${cycles},fp,${starts});`;
  }

  /** Wraps the code of a value that a local is given. */
  held(variable: LocalVariable, code: string, place: Place): string {
    const slot = this.slots.get(variable);
    return slot === undefined ? code : `hold(fp,${slot},${code},${this.f.linkage.site(place)})`;
  }
}
