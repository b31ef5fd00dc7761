// The findings that need no run: from a failed build, and from register values alone.

import { powerLevel, settingsOf } from "../adc/index.ts";
import type { Diagnostic } from "../core/index.ts";
import type { Finding } from "./finding.ts";
import { type TextOf, toFinding, withEdits, worstFirst } from "./finish.ts";
import { ADC } from "./registers.ts";
import type { Draft } from "./rule.ts";
import { buildDraft } from "./rules/build.ts";
import { clockDraft } from "./rules/clock.ts";
import { firstPairDraft } from "./rules/first-pair.ts";
import { notPowered } from "./rules/power.ts";
import { referenceRange } from "./rules/reference.ts";
import { resetWithStart } from "./rules/triggers.ts";

/** The errors among a build's messages. */
export function buildFindings(diagnostics: readonly Diagnostic[], textOf?: TextOf): Finding[] {
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map((diagnostic) => {
      const draft = buildDraft(diagnostic);
      return withEdits(toFinding(draft, diagnostic.place, diagnostic.sourceLine), draft, textOf);
    });
}

/** `given` holds only the registers that the user gave, by name: `ADCTRL1`, `HISPCP`. */
export function registerFindings(given: ReadonlyMap<string, number>, sysclk: number, hispcp: number): Finding[] {
  const [control2 = 0, control3] = [given.get("ADCTRL2"), given.get("ADCTRL3")];
  const settings = settingsOf(sysclk, hispcp, { ADCTRL1: given.get("ADCTRL1"), ADCTRL3: control3 });
  const refSel = ADC.ADCREFSEL.REF_SEL.field.get(given.get("ADCREFSEL") ?? 0);
  const clock = clockDraft(settings);
  const assumed = ["HISPCP", "ADCTRL3", "ADCTRL1"].filter((name) => !given.has(name));
  const drafts: (Draft | false | undefined)[] = [
    clock && {
      ...clock,
      message: `${clock.message}${assumed.length > 0 ? ` That takes the reset value of ${assumed.join(" and ")}.` : ""}`,
    },
    control3 !== undefined && powerLevel(control3) !== "up" && notPowered(control3),
    firstPairDraft(settings),
    resetWithStart(control2, 1) ?? resetWithStart(control2, 2),
    refSel !== 0 && referenceRange(refSel),
  ];
  return drafts.flatMap((draft) => (draft ? [toFinding(draft)] : [])).sort(worstFirst);
}
