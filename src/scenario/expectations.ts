import { InputError, PINS, type PwmOutput, parsePin } from "../core/index.ts";
import { parseFindingCode } from "../findings/index.ts";
import type { Report } from "../report/index.ts";
import { numbersIn } from "../report/index.ts";
import type { Measure } from "./bounds.ts";
import { type Add, type Expectation, equals, type Test, within } from "./checks.ts";
import type { ScenarioDocument } from "./document.ts";
import { addPorts } from "./ports.ts";
import type { Expectations } from "./schema.ts";
import { addSpans } from "./spans.ts";

export type { Expectation, Verdict } from "./checks.ts";

const codeList = (codes: readonly string[]): string => [...new Set(codes)].sort().join(", ") || "none";

function addRun(add: Add, expect: Expectations): void {
  add(["stop"], "stop", expect.stop, (reason) => equals(reason, ({ stop }) => stop.reason));
  add(
    ["adcclk"],
    "ADCCLK",
    expect.adcclk,
    within("Hz", ({ clocks }) => [clocks.adcclk]),
  );
  add(
    ["conversions"],
    "conversions",
    expect.conversions,
    within("", ({ conversions }) => [conversions]),
  );
  add(["output"], "output", expect.output, (text) => ({
    expected: `contains ${JSON.stringify(text)}`,
    check: ({ output }) => ({
      actual: JSON.stringify(output.includes(text) ? text : output.slice(0, 60)),
      passed: output.includes(text),
    }),
  }));
}

function addFindings(add: Add, { findings: given }: Expectations): void {
  add(["findings"], "findings", given, (listed) => {
    const codes = [listed]
      .flat()
      .filter((code) => code.toLowerCase() !== "none")
      .map(parseFindingCode);
    return equals(codeList(codes), ({ findings }) =>
      codeList(findings.filter((f) => f.severity !== "note" || codes.includes(f.code)).map(({ code }) => code)),
    );
  });
  // A scenario that says nothing of findings must still not pass over an error.
  add([], "errors", given === undefined ? "none" : undefined, (none) =>
    equals(none, ({ findings }) => codeList(findings.filter((f) => f.severity === "error").map(({ code }) => code))),
  );
}

function addPins(add: Add, { pins = {} }: Expectations): void {
  for (const [name, { rate, count, afterEdge }] of Object.entries(pins)) {
    for (const [key, bound, measure] of [
      ["rate", rate, "Hz"],
      ["count", count, ""],
      ["afterEdge", afterEdge, "s"],
    ] as const) {
      add(["pins", name, key], `${name} ${key}`, bound, (given) => {
        const pin = PINS[parsePin(name)];
        const unsampled = key === "count" ? 0 : undefined;
        return within(measure, (report) => [report.pins.find((p) => p.pin === pin)?.[key] ?? unsampled])(given);
      });
    }
  }
}

function addPwm(add: Add, { pwm = {} }: Expectations): void {
  const figures: Record<keyof (typeof pwm)[string], [Measure, (output: PwmOutput) => (number | null | undefined)[]]> = {
    frequency: ["Hz", ({ frequency }) => [frequency]],
    duty: ["%", ({ duty }) => [duty?.min, duty?.max]],
    mean: ["%", ({ duty }) => [duty?.mean]],
    last: ["%", ({ duty }) => [duty?.last]],
    deadTime: ["s", ({ deadTime }) => [deadTime]],
    trips: ["", ({ trips }) => [trips]],
  };
  for (const [name, wanted] of Object.entries(pwm)) {
    const known = /^(?:epwm)?([1-6][ab])$/i.exec(name);
    const output = known ? `ePWM${known[1].toUpperCase()}` : name;
    for (const [key, [measure, read]] of Object.entries(figures)) {
      add(["pwm", name, key], `${output} ${key}`, wanted[key as keyof typeof figures], (bound) => {
        if (!known) throw new InputError("the outputs are ePWM1A to ePWM6B");
        return within(measure, (report) => report.pwm.filter((each) => each.output === output).flatMap(read))(bound);
      });
    }
  }
}

function parseRegister(name: string): number {
  const digits = /^(?:ADCRESULT)?(1[0-5]|\d)$/i.exec(name);
  if (!digits) throw new InputError(`unknown register "${name}": they are ADCRESULT0 to ADCRESULT15`);
  return Number(digits[1]);
}

function addRegisters(add: Add, { registers = {} }: Expectations): void {
  for (const [name, wanted] of Object.entries(registers)) {
    const addOne = <T>(key: string, given: T | undefined, make: (given: T, register: number) => Test): void =>
      add(["registers", name, key], `ADCRESULT${name.replace(/^\D+/, "")} ${key}`, given, (value) =>
        make(value, parseRegister(name)),
      );
    const of = ({ results }: Report, register: number): Report["results"] =>
      results.filter((r) => r.register === register);

    addOne("pin", wanted.pin, (pin, n) =>
      equals(PINS[parsePin(pin)], (report) => of(report, n)[0]?.pins.join(", ") ?? "never written"),
    );
    addOne("range", wanted.range, ([min, max], n) =>
      within("", (report) => of(report, n).flatMap((r) => [r.min, r.max]))({ min, max }),
    );
    addOne("count", wanted.count, (bound, n) => within("", (report) => [of(report, n)[0]?.count ?? 0])(bound));
    for (const [key, measure] of [
      ["mean", ""],
      ["last", ""],
      ["delay", "s"],
    ] as const) {
      addOne(key, wanted[key], (bound, n) => within(measure, (report) => of(report, n).map((r) => r[key]))(bound));
    }
  }
}

function addFirmware(add: Add, { variables = {}, handlers = {} }: Expectations): void {
  for (const [name, bound] of Object.entries(variables)) {
    add(
      ["variables", name],
      name,
      bound,
      within("", (report) => numbersIn(name, report.variables[name]).map(([, n]) => n)),
    );
  }
  for (const [name, wanted] of Object.entries(handlers)) {
    const of = ({ interrupts }: Report): Report["interrupts"] =>
      interrupts.filter(({ handler, vector }) => handler === name || vector === name.toUpperCase());
    for (const [key, measure] of [
      ["load", "%"],
      ["count", ""],
      ["longest", "s"],
    ] as const) {
      const measured = (report: Report): number[] => {
        const values = of(report).map((summary) => summary[key]);
        if (key === "longest" || (key === "load" && values.length === 0)) return values;
        return [values.reduce((sum, value) => sum + value, 0)];
      };
      add(["handlers", name, key], `${name} ${key}`, wanted[key], within(measure, measured));
    }
  }
}

/** In the order of their lines. A mistake in one is an error now, before any run. */
export function readExpectations({ content, lineOf }: ScenarioDocument, file: string): Expectation[] {
  const expectations: Expectation[] = [];
  const add: Add = (path, subject, given, make) => {
    if (given === undefined) return;
    const line = lineOf(["expect", ...path]);
    try {
      expectations.push({ subject, line, ...make(given) });
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${subject}: ${error.message}`, file, line) : error;
    }
  };
  for (const addKind of [addRun, addFindings, addPins, addPwm, addRegisters, addFirmware, addSpans, addPorts])
    addKind(add, content.expect ?? {});
  return expectations.sort((a, b) => a.line - b.line);
}
