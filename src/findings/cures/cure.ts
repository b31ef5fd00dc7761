// What to do about a finding: in words for the reader, and as data for `--prove` and the workbench.

import type { Place } from "../../core/index.ts";
import type { Flag } from "../finding.ts";

export interface Change {
  /** Only its line counts. */
  readonly place: Place;
  /**
   * `before`, `after` and `replace` are of a statement, and `value` replaces what it assigns. `end` adds to the function
   * whose closing brace is there. `text` replaces the match of `naming`, as `String.replace` would.
   */
  readonly action: "before" | "after" | "replace" | "value" | "end" | "text";
  /** Picks among the statements of the line. All but `before` and `after` need a match. */
  readonly naming?: RegExp;
  /** One statement, or several on lines of their own. */
  readonly code: string;
}

export interface Cure {
  readonly fix: string;
  /** Absent where the cure is no local edit. An undefined one could not be placed, and spoils the rest. */
  readonly changes?: readonly (Change | undefined)[];
  readonly flags?: readonly Flag[];
}

/** All of these, one below the other. A string is advice alone. */
export function together(...parts: (Cure | string | false | undefined)[]): Cure {
  const cures = parts.flatMap((part): Cure[] => (typeof part === "string" ? [{ fix: part }] : part ? [part] : []));
  return {
    fix: cures.map(({ fix }) => fix).join("\n"),
    changes: cures.flatMap(({ changes = [] }) => changes),
    flags: cures.flatMap(({ flags = [] }) => flags),
  };
}

/** C to type, with a comment that says where or why. The source gets the C alone. */
export function edit(
  action: Change["action"],
  place: Place | undefined,
  code: string,
  comment?: string,
  naming?: RegExp,
): Cure {
  return {
    fix: comment ? `${code} // ${comment}`.trimStart() : code,
    changes: [place && { place, action, code, naming }],
  };
}

/** `advice` is given the flags as a shell takes them. */
export function withFlags(flags: readonly Flag[], advice: (typed: string) => string): Cure {
  const quoted = (value: string): string => (/^[\w.=@:/+-]+$/.test(value) ? value : `"${value}"`);
  return { fix: advice(flags.map(({ flag, value }) => `${flag} ${quoted(value)}`).join(" ")), flags };
}
