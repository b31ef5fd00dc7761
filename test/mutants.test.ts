// A seeded round of broken firmware. With RUNS at 1000 it is all of it, and prints the figures of docs/findings.md.

import { expect, it } from "vitest";
import { Random } from "../src/core/index.ts";
import { correctPrograms, mutantsOf, observe, verdictOn } from "./testing/mutants.ts";

it("says something of each small break that spoils what the firmware reads", () => {
  const random = new Random(812);
  const all = correctPrograms().flatMap(([name, source]) => {
    const original = observe(source);
    expect([name, original.report.findings]).toEqual([name, []]);
    return mutantsOf(source).map(([label, text]) => ({
      label: `${name}:${label}`,
      text,
      original,
      order: random.uniform(),
    }));
  });
  const round = all.sort((a, b) => a.order - b.order).slice(0, Number(process.env.RUNS ?? 16));
  const verdicts = {};
  for (const { label, text, original } of round) {
    const verdict = verdictOn(original, observe(text));
    verdicts[verdict] = [...(verdicts[verdict] ?? []), label];
  }
  if (process.env.RUNS) console.log(Object.entries(verdicts).map(([verdict, labels]) => `${labels.length} ${verdict}`));
  expect(verdicts.named.length).toBeGreaterThan(round.length / 5);
  // A channel that starts one sequence late looks like a double buffer. The table's Age column shows it.
  expect((verdicts.missed ?? []).filter((label) => !label.endsWith("swap setup_dma();"))).toEqual([]);
});
