import { expect, it } from "vitest";
import { interruptProgram, run } from "../../test/testing/firmware.ts";
import { PLAIN } from "../report/index.ts";
import { readBound } from "./bounds.ts";
import { checkScenario, formatOutcomes, readScenario } from "./index.ts";

it.each([
  ["20kHz", "Hz", 20_020, 20_021],
  ["30%", "%", 0.3003, 0.3004],
  [2048, "", 2048, 2048.01],
  [0.25, "", 0.250_000_2, 0.250_000_3],
])("meets a bare %s as the manual says", (bound, measure, inside, outside) => {
  expect([inside, outside].map(readBound(bound, measure).holds)).toEqual([true, false]);
});

it("warns of a bound whose unit has been forgotten, and still checks it", () => {
  const report = run(interruptProgram(), { duration: "1ms" });
  const outcome = (bounds) =>
    formatOutcomes(
      [checkScenario(readScenario(`sources: a.c\nexpect:\n  handlers:\n    SEQ1INT: ${bounds}`, "s.yaml"), report)],
      PLAIN,
    );
  expect(outcome("{ load: { max: 2 } }")).toMatch(/PASS[\s\S]*warning s.yaml:4: .*write 2%/);
  expect(outcome("{ longest: { max: 5 } }")).toMatch(/warning .*5us/);
  expect(outcome("{ load: { max: 0.3 }, longest: { max: 5us }, count: { min: 2 } }")).not.toMatch(/warning/);
});
