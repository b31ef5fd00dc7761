// What programs are written against. Names may be added to these lists, and never removed or changed.

import { expect, it } from "vitest";
import { defineProgram } from "../src/cli/program.ts";
import { CATALOGUE } from "../src/findings/catalogue.ts";
import * as library from "../src/index.ts";
import { STOP_REASONS } from "../src/report/report.ts";
import { command } from "./testing/command.ts";
import { interruptProgram, run, without } from "./testing/firmware.ts";

const missing = (names, found) => names.split(/\s+/).filter((name) => !found.includes(name));

it("keeps the exports and their methods", () => {
  const methods = (type) => Object.getOwnPropertyNames(type.prototype);
  expect(
    missing("Adc BuildCache InputError STOCK_STAGES Simulation formatReport plan simulate", Object.keys(library)),
  ).toEqual([]);
  const adc =
    "read write advance trigger calibrate setInput setSource setClocked setLowPower setSuspended time settings errors";
  expect(missing(adc, methods(library.Adc))).toEqual([]);
  expect(missing("run runFor runUntil every peek place report now stopped", methods(library.Simulation))).toEqual([]);
});

const SETTINGS = `--plant --stock --param --gate --probe --over
  --serial --spi --encoder --in --source --gpio --set --for --wait --watch --spectrum --ignore --crystal --chip --seed --analog --wire --ram
  -I -D --exclude --config --main --call --ti --binary --profile`;

it.each([
  [
    "run",
    `${SETTINGS} --json --format --measure --strict --trace --trace-step --csv --vcd --html --force --prove --patch`,
  ],
  ["decode", "--sysclk --json --strict"],
  ["plan", "--pins --rate --together --source --read --sysclk --crystal --json --out --force --epwm --count --at"],
  ["test", "--json --junit --force"],
  ["sweep", `${SETTINGS} --chips --vary --shard --merge --jobs --json --strict`],
  ["ui", `${SETTINGS} --port --no-open`],
])("keeps the flags of %s", (name, flags) => {
  const { options } = defineProgram(() => {}).commands.find((each) => each.name() === name);
  expect(
    missing(
      flags,
      options.map(({ long, short }) => long ?? short),
    ),
  ).toEqual([]);
});

it("keeps the report's fields", () => {
  const report = run(without(interruptProgram(), "PIEACK"), { spectrum: ["A0"] });
  const parts = {
    stop: "reason time",
    clocks: "sysclk hspclk adcclk",
    dividers: "hispcp adcclkps cps",
    adc: "cascaded simultaneous continuous override acqPs window",
    board: "crystal chip seed",
    triggers: "source sequencer count lost period until",
    results: "register pin pins sequencer state count reads delay rate min mean max last trend age until",
    pins: "pin count rate jitter interval volts error tolerance histogram aliases spectrum afterEdge",
    interrupts: "vector handler count load longest shortest latency margin timing until",
    findings: "code severity message why fix manual file line column sourceLine time count estimated margin flags",
  };
  const others =
    "recordings plant over format cpu binary profile firstConversion conversions variables output notes unseen stubs serial spi ecap eqep compilerWarnings pwm";
  expect(missing(others, Object.keys(report))).toEqual([]);
  for (const [part, fields] of Object.entries(parts))
    expect(missing(fields, Object.keys([report[part]].flat()[0]))).toEqual([]);
  expect(missing("problem frequency level snr sinad thd sfdr enob", Object.keys(report.pins[0].spectrum))).toEqual([]);
});

it("keeps the fields of a recording", () => {
  const main = "AdcRegs.ADCMAXCONV.all = 0;";
  const { recordings } = run(main, { files: { "main.c": main, "in.csv": "t,v\n0,1" }, inputs: { A0: "in.csv" } });
  expect(missing("pin file channel unit factor logic rows span min max ended", Object.keys(recordings[0]))).toEqual([]);
});

it.each([
  ["decode HISPCP=3", "format clocks dividers adc registers assumed sequencers results skipped notes findings"],
  [
    "plan --pins A0 --rate 1kHz",
    "format possible clocks dividers adc crystal rate latency load results findings trigger code",
  ],
  ["plan --pins A0 --rate 20MHz", "format possible limit nearest"],
  ["test examples/offset-trim.yaml", "format passed scenarios"],
  ["sweep examples/offset-trim.c --chips 2 --for 1ms --jobs 1", "format id chip total runs spreads problems worst"],
])("keeps the fields of %s", (line, fields) => {
  expect(missing(fields, Object.keys(command([...line.split(" "), "--json"]).json()))).toEqual([]);
});

it("keeps the stop reasons and the finding codes", () => {
  const reasons = "time estop finished no-conversion unhandled-interrupt watchdog fault compile-error interrupted";
  const codes = `clock-too-fast not-powered never-triggered dma-unreachable input-overvoltage wrong-family power-up-delay
    calibration-lost reference-order clock-too-slow first-pair-erratum unconverted-result stale-result mixed-sequence
    trigger-lost seq2-starved reset-with-start interrupt-blocked handler-overrun dma-overflow write-ignored field-overflow
    not-settled input-clipped ramfuncs-not-copied stuck-polling reference-range undriven-pin not-modelled compile-error
    shoot-through near-edge shunt-blind ripple-bias fault watchdog unhandled-interrupt serial-overrun stale-binary`;
  expect([...missing(reasons, STOP_REASONS), ...missing(codes, Object.keys(CATALOGUE))]).toEqual([]);
});
