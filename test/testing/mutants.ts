// Breaks correct firmware in small ways, and judges what we say of each break by what the firmware then reads.

import { readFileSync } from "node:fs";
import { plan, Simulation } from "../../src/index.ts";
import { cache } from "./firmware.ts";

const EXAMPLES = ["motor-control", "dma-stream", "offset-trim", "guide/example-1-4", "guide/figure-1-8"];
const PLANS = [
  { pins: ["A3", "B1", "A6"], rate: "20kHz", read: "isr" },
  { pins: ["A1", "B1", "A2", "B2"], rate: "20kHz", together: ["A1+B1"], read: "poll", epwm: 2, count: "up-down" },
  { pins: ["A2", "A5"], rate: "50kHz", read: "dma" },
];

export function correctPrograms() {
  const example = (name) => [name, readFileSync(new URL(`../../examples/${name}.c`, import.meta.url), "utf8")];
  return [...EXAMPLES.map(example), ...PLANS.map((request) => [`plan --read ${request.read}`, plan(request).code])];
}

const INDEXED = /(?<=ADCRESULT|SEQ|EPwm|INTx|M_INT|GROUP|PIEIER|MAX_CONV|CONV0|CH)\d+/g;
const NUMBER = /(?<![\w.])(0x[\dA-F]+|\d+)(?![\w.])/gi;

/** Each is a label and the changed text. A line that is one statement is dropped, swapped with the next, or changed. */
export function mutantsOf(source) {
  const lines = source.replaceAll("\r\n", "\n").split("\n");
  const isStatement = (i) => /^\s+(?!\/\/)\S.*(;|\{\})\s*(\/\/.*)?$/.test(lines[i] ?? "");
  return lines.flatMap((line, i) => {
    if (!isStatement(i)) return [];
    const code = line.replace(/\s*\/\/.*/, "");
    const change = (match, text) => [code.slice(0, match.index) + text + code.slice(match.index + match[0].length)];
    const changes = [
      [],
      ...[...code.matchAll(INDEXED)].map((match) => change(match, Number(match[0]) + 1)),
      ...[...code.matchAll(/SOC[AB]/g)].map((match) => change(match, match[0] === "SOCA" ? "SOCB" : "SOCA")),
      ...[...(/Regs|DMA|DELAY/.test(code) ? code.matchAll(NUMBER) : [])].flatMap((match) =>
        [...new Set([0, Number(match[0]) + 1])]
          .filter((value) => value !== Number(match[0]))
          .map((value) => change(match, value)),
      ),
    ];
    const swap = isStatement(i + 1)
      ? [[`${i + 1}: swap ${code.trim()}`, lines.toSpliced(i, 2, lines[i + 1], line).join("\n")]]
      : [];
    return [
      ...changes.map((text) => [
        `${i + 1}: ${code.trim()} -> ${text.join().trim()}`,
        lines.toSpliced(i, 1, ...text).join("\n"),
      ]),
      ...swap,
    ];
  });
}

/** offset-trim converts a grounded pin. */
const inputs = Object.fromEntries([..."AB"].flatMap((group) => [..."01234567"].map((pin) => [group + pin, "10mV"])));

/** By register: the pins that reads got, how many reads, how many of them new values, and the oldest. */
export function observe(source) {
  const duration = /CONT_RUN = 1/.test(source) ? 2e-4 : 6e-3;
  const simulation = new Simulation({ files: { "main.c": source }, cache, duration, wait: 0.1, inputs });
  const reads = new Map();
  simulation.events.adc.resultRead.on(({ register, time, conversion }) => {
    const { serial, pin, power, sampled } = conversion;
    const seen = reads.get(register) ?? { pins: new Set(), count: 0, fresh: 0, age: 0, serial: 0 };
    reads.set(register, seen);
    seen.count++;
    seen.pins.add(serial === 0 || power !== "ready" ? "nothing" : pin);
    if (serial !== seen.serial) seen.age = Math.max(seen.age, time - sampled);
    if (serial !== seen.serial) seen.fresh++;
    seen.serial = serial;
  });
  return { report: simulation.run(), reads };
}

const isNear = (a, b, slack) => Math.abs(a - b) <= slack + 0.05 * Math.max(a, b);

/**
 * `other set-up`: each read still gets a new, timely value of one pin, but the pins or the rate differ. That is a valid
 * program, which only its author can tell from the one meant. `unread`: the last line of the report names the result.
 */
export function verdictOn(original, mutant) {
  if (mutant.report.stop.reason === "compile-error") return "does not build";
  const registers = [...new Set([...original.reads.keys(), ...mutant.reads.keys()])];
  const isSame = (a, b) =>
    a && b && `${[...a.pins]}` === `${[...b.pins]}` && isNear(a.fresh, b.fresh, 1) && isNear(a.age, b.age, 2e-6);
  const isNamed = mutant.report.findings.some(
    ({ code }) => !original.report.findings.some((each) => each.code === code),
  );
  if (registers.every((register) => isSame(original.reads.get(register), mutant.reads.get(register))))
    return isNamed ? "same reads, named" : "same reads";
  if (isNamed) return "named";
  if (mutant.report.unseen.length > original.report.unseen.length || mutant.reads.size === 0) return "unread";
  // At a slower rate, a value may be older by as much.
  const oldest = ({ fresh }) =>
    Math.max(...[...original.reads.values()].map((each) => 2e-6 + 1.5 * each.age * Math.max(1, each.fresh / fresh)));
  const isSound = (seen) =>
    seen.pins.size === 1 && !seen.pins.has("nothing") && isNear(seen.count, seen.fresh, 1) && seen.age <= oldest(seen);
  return [...mutant.reads.values()].every(isSound) ? "other set-up" : "missed";
}
