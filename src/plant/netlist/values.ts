// The `NAME=VALUE` part of a card.

import type { Scope } from "./expression.ts";
import { listOf, type Origin, refuse } from "./netlist.ts";

export class NamedValues {
  private readonly asked: Set<string> = new Set();

  /** `owner` is what messages call the element or model. */
  constructor(
    readonly owner: string,
    readonly at: Origin,
    private readonly texts: ReadonlyMap<string, string>,
    private readonly scope: Scope,
  ) {}

  has(name: string): boolean {
    return this.texts.has(name);
  }

  optional(name: string): number | undefined {
    this.asked.add(name);
    const text = this.texts.get(name);
    return text === undefined ? undefined : this.scope.evaluate(text, this.at);
  }

  /** With no `usual` value it must be given. */
  atLeastZero(name: string, usual?: number): number {
    const value = this.optional(name) ?? usual ?? refuse(this.at, `${this.owner} needs a value for ${name}`);
    return value >= 0 ? value : refuse(this.at, `${name} of ${this.owner} cannot be negative`);
  }

  positive(name: string, usual?: number): number {
    return this.atLeastZero(name, usual) || refuse(this.at, `${name} of ${this.owner} must be more than zero`);
  }

  whole(name: string): number {
    const value = this.positive(name);
    return Number.isInteger(value) ? value : refuse(this.at, `${name} of ${this.owner} must be a whole number`);
  }

  /** Those that were given and never asked for. */
  get unused(): string[] {
    return [...this.texts.keys()].filter((name) => !this.asked.has(name));
  }

  /** A value that would have no effect is an error, unless it only describes the part. */
  finish(): void {
    const [odd] = this.unused.filter((name) => !/^(mfg|pn|type|tol|pwr|v|irms|ipk|vpk|iave)$/.test(name));
    const known = this.asked.size > 0 ? `It takes ${listOf([...this.asked])}` : "It takes no named values";
    if (odd) refuse(this.at, `${this.owner} cannot have ${odd}. ${known}`);
  }
}
