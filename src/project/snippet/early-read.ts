// A snippet that reads a result with no start and no wait gets its start ahead of the first such statement.

import type { FunctionDefinition } from "../../compiler/index.ts";
import type { Compiled } from "../choices.ts";
import { START_WANTED } from "./assumed-start.ts";
import { callTo, reachedFrom } from "./calls.ts";
import { isHandler } from "./handlers.ts";
import { READS_RESULT, SETS_UP_ADC, Uses } from "./uses.ts";

/** The delay is 1.5 ms at 150 MHz, in which the longest sequence ends at the slowest clock. */
export const AWAIT_START = `volatile int ${START_WANTED} = 0;
void __await_start(void) { ${START_WANTED} = 1; while (${START_WANTED}) {} DSP28x_usDelay(45000); }`;

/** `awaitStart` is the function in `AWAIT_START`. */
export function withStartBeforeRead(
  files: readonly Compiled[],
  roots: readonly FunctionDefinition[],
  functions: readonly FunctionDefinition[],
  awaitStart: FunctionDefinition,
  notes: string[],
): readonly Compiled[] {
  const statements = roots.flatMap((root) =>
    root.body.body.map((statement) => {
      const own = new Uses([statement]);
      const callees = functions.filter((each) => !isHandler(each) && own.all(/(.+)\(\)$/).includes(each.symbol.name));
      return {
        root,
        statement,
        uses: new Uses([statement, ...reachedFrom(callees, functions).map(({ body }) => body)]),
      };
    }),
  );
  const first = statements.findIndex(({ uses }) => uses.has(READS_RESULT));
  if (first < 0 || statements.slice(0, first + 1).some(({ uses }) => uses.has(/AdcRegs\.ADCST/))) return files;
  if (statements.slice(first).some(({ uses }) => uses.has(SETS_UP_ADC))) {
    notes.push("The snippet reads a result before its set-up is over, and so before the start that it gets.");
    return files;
  }
  const { root, statement } = statements[first];
  const body = root.body.body.flatMap((each) => (each === statement ? [callTo(awaitStart, each), each] : [each]));
  const waiting = {
    ...root,
    body: { ...root.body, body },
    references: new Set([...root.references, awaitStart.symbol]),
  };
  return files.map((file) => ({
    ...file,
    unit: { ...file.unit, functions: file.unit.functions.map((each) => (each === root ? waiting : each)) },
  }));
}
