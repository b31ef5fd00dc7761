// not-volatile: an optimising compiler reads such a variable once, before the loop. Ours reads it on every pass.

import type { Place } from "../../core/index.ts";
import type { Poll, Routine, Test } from "../../cpu/index.ts";
import type { Change } from "../cures/cure.ts";
import { addressIn } from "../paths/dma.ts";
import { callersOf, hookedVectors } from "../paths/reach.ts";
import { dmaChannel, frameAt, ONE_TO_SIX } from "../registers.ts";
import { type Draft, note, type Rule } from "../rule.ts";
import type { Run } from "../run.ts";
import { list } from "../wording.ts";

export class NotVolatile implements Rule {
  static readonly codes = {
    "not-volatile": note("A loop waits on a variable that only a handler or the DMA changes, and it is not volatile"),
  };

  constructor(private readonly run: Run) {}

  *drafts(): Generator<Draft> {
    const { context, outline } = this.run;
    const waits = (outline?.polls ?? []).flatMap((poll) =>
      poll.tests.flatMap((test) => {
        const variable =
          test.type.volatile || frameAt(test.address) || !poll.site ? undefined : context.nameAt(test.address);
        const changer = variable && this.changerOf(test, poll, variable.name);
        return variable && changer ? [{ ...variable, changer, site: poll.site }] : [];
      }),
    );
    const variables = [...new Map(waits.map((wait) => [wait.name, wait])).values()];
    if (variables.length === 0) return;
    const [{ name, changer, site }] = waits;
    const others = variables
      .filter((each) => each.name !== name)
      .map((each) => `${each.name}${this.run.at(each.site)}`);
    yield {
      code: "not-volatile",
      message: `This loop waits on ${name}, which ${changer} changes, and it is not volatile.${others.length > 0 ? ` The same goes for ${list(others)}.` : ""}`,
      why: "With optimisation on, the compiler may read it once and then loop for ever. It works here, and in a debug build.",
      fix: `Declare ${list(variables.map((each) => each.name))} volatile.`,
      changes: this.changes(variables),
      manual: "SPRU514E, 6.5.5",
      site,
    };
  }

  private changerOf({ address }: Test, poll: Poll, name: string): string | undefined {
    const { run } = this;
    const { context, outline } = run;
    const handlers = hookedVectors(run).map((vector) => context.handlerOf(vector)?.name);
    const rootsOf = (routine: Routine): string[] => [...callersOf(routine)].map((each) => each.name);
    const waiters = rootsOf(poll.routine);
    const writers = (outline?.accesses ?? []).filter((access) => access.kind !== "read" && access.address === address);
    const handler = writers
      .flatMap(({ routine }) => rootsOf(routine))
      .find((root) => handlers.includes(root) && !waiters.includes(root));
    const channel = ONE_TO_SIX.find(
      (each) => context.nameAt(addressIn(run, dmaChannel(each).DST_ADDR_SHADOW))?.name === name,
    );
    return handler ?? (channel && `DMA channel ${channel}`);
  }

  /** Its definition, and each `extern` line that names it: C wants them to agree. */
  private changes(variables: readonly { name: string; place?: Place }[]): (Change | undefined)[] {
    const places = new Map<string, Place | undefined>();
    for (const { name, place } of variables) {
      places.set(`${place?.file}:${place?.line}`, place);
      const declares = new RegExp(String.raw`^\s*extern\b[^(]*\b${name.replaceAll("$", "\\$")}\b`);
      for (const other of this.run.linesMatching(declares)) places.set(`${other.file}:${other.line}`, other);
    }
    const naming = /^(\s*(?:(?:static|extern)\s+)?)(?=[A-Za-z_]\w*\s+[A-Za-z_][^;]*;[^;]*$)/;
    return [...places.values()].map((place) => place && { place, action: "text", naming, code: "$1volatile " });
  }
}
