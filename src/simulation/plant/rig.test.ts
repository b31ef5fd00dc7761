// A plant on the chip's pins.

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { cache } from "../../../test/testing/firmware.ts";
import { checkScenario, readScenario, writeScenario } from "../../scenario/index.ts";
import { exportTrace, exportVcd, lengthOfRun, Simulation } from "../index.ts";

/** 100 kHz on ePWM1, high for the first 3 µs. It samples A0 at 5 µs, and starts at about 9.4 ms. */
const firmware = (more = "", epwm = "EPwm1Regs") => `
  ${more}
  AdcRegs.ADCTRL2.bit.EPWM_SOCA_SEQ1 = 1;
  ${epwm}.TBCTL.bit.HSPCLKDIV = 0; ${epwm}.TBPRD = 1499; ${epwm}.CMPA.half.CMPA = 450; ${epwm}.CMPB = 750;
  ${epwm}.AQCTLA.bit.ZRO = AQ_SET; ${epwm}.AQCTLA.bit.CAU = AQ_CLEAR;
  ${epwm}.ETSEL.bit.SOCASEL = ET_CTRU_CMPB; ${epwm}.ETPS.bit.SOCAPRD = 1; ${epwm}.ETSEL.bit.SOCAEN = 1;
  ${epwm}.TBCTL.bit.CTRMODE = TB_COUNT_UP;`;
const CHOPPER =
  "V1 in 0 10\nS1 in sw epwm1a 0 fet\nD1 0 sw diode\nL1 sw out 100u\nR1 out 0 {r}\n.param r=2\n.model fet SW\n.model diode D";

const optionsOf = (cards, more, source = firmware()) => ({
  ...{ files: { "main.c": source, "parts/s.cir": `*\n${cards}` }, sources: ["main.c"], plant: "parts/s.cir" },
  ...{ duration: "1ms", cache, ...more },
});
const start = (...given) => new Simulation(optionsOf(...given));
const SETTLED = "@10ms..10.2ms";

it("samples at the exact instant after the exact edge", () => {
  const simulation = start("R1 epwm1a adcina0 1k\nC1 adcina0 0 1n");
  let [fell, worst] = [0, 0];
  simulation.events.chip.epwmOutput.on(({ time, level }) => {
    if (level === 0) fell = time;
  });
  simulation.events.adc.conversion.on(({ sampled, volts, serial }) => {
    const peak = (3.3 * (1 - Math.exp(-3))) / (1 - Math.exp(-10));
    if (serial > 3) worst = Math.max(worst, Math.abs(volts / (peak * Math.exp((fell - sampled) / 1e-6)) - 1));
  });
  expect(simulation.run().conversions).toBeGreaterThan(90);
  expect(worst).toBeLessThan(1e-9);
});

it("rewires and inverts gates, and senses what is not drawn", () => {
  const gates = { epwm1a: "ePWM4A", Other: "!ePWM4A", always: 1 };
  const probes = ["epwm1a", "other", "always", "adcina0"].map((node) => `v(${node})${SETTLED}`);
  const sense = { A0: { of: "v(always)", gain: "250mV/V", offset: "1V" } };
  const { plant, results } = start(
    "R1 epwm1a other 1k\nR2 always 0 1k",
    { gates, probes, sense },
    firmware("", "EPwm4Regs"),
  ).run();
  expect(plant.map(({ mean }) => mean)).toEqual([0.99, 2.31, 3.3, 1.825].map((volts) => expect.closeTo(volts, 6)));
  expect(results[0].last).toBe(Math.floor((1.825 * 4096) / 3));
});

it("says which gates never switched", () => {
  const { notes } = start("R1 epwm1a epwm2b 1k", { duration: "50us" }).run();
  expect(notes.join()).toMatch(/The plant takes ePWM2B, which never switched/);
});

it("reads v(a,b) in a scenario without quotes", () => {
  const text =
    "sources: a.c\nplant: { probe: [v(a, b), v(c)] }\nexpect: { plant: [{ of: V(d,0), from: 1ms, mean: 1 }] }";
  expect(readScenario(text, "s.yaml").settings.probes).toEqual(["v(a,b)", "v(c)", "V(d,0)@1ms.."]);
});

it("drives a node from a GPIO output, and leaves it alone before that", () => {
  const output = "EALLOW; GpioCtrlRegs.GPBDIR.bit.GPIO32 = 1; EDIS; GpioDataRegs.GPBSET.bit.GPIO32 = 1;";
  const { plant } = start("R1 gpio32 0 1k", { probes: ["v(gpio32)@..5ms", `i(R1)${SETTLED}`] }, firmware(output)).run();
  expect([plant[0].max, plant[1].mean]).toEqual([0, expect.closeTo(3.3e-3, 6)]);
});

it("trips the ePWM within two cycles of a comparator, period after period", () => {
  const trip = `EALLOW; GpioCtrlRegs.GPAMUX1.bit.GPIO12 = 1; GpioCtrlRegs.GPAQSEL1.bit.GPIO12 = 3;
    EPwm1Regs.TZSEL.bit.CBC1 = 1; EPwm1Regs.TZCTL.bit.TZA = TZ_FORCE_LO; EDIS;`;
  const comparator =
    "H1 oc 0 L1 1\nVdd vdd 0 3.3\nRup vdd gpio12 4.7k\nS2 gpio12 0 oc 0 trip\n.model trip SW(VT=0.79 VH=0.01)";
  const { plant, pwm } = start(`${CHOPPER}\n${comparator}`, { probes: ["i(L1)"] }, firmware(trip)).run();
  // The current rises by 84 A/ms there.
  expect(plant[0].max).toBeGreaterThanOrEqual(0.8);
  expect(plant[0].max).toBeLessThan(0.8 + (2 * 84e3) / 150e6);
  expect(pwm[0].trips).toBeGreaterThan(50);
});

it("changes a value at its time, and cuts a span at the stop", () => {
  const more = {
    values: { R: "4 ohm" },
    params: ["r=1@10.1ms"],
    probes: ["i(R1)@5ms..10.1ms", "i(R1)@10.3ms..1s", "i(R1)@1s..2s"],
  };
  const { plant, notes, stop } = start("V1 a 0 8\nR1 a 0 {r}\n.param r=2", more).run();
  expect(plant).toMatchObject([{ min: 2, max: 2 }, { mean: 8, to: stop.time }, { mean: null }]);
  expect(notes.join()).toMatch(/span of i\(R1\) is cut at the stop/);
});

const MOTOR = "X1 out 0 DCMOTOR r=1 l=100u k=0.01 j=1n";

it.each([
  ["a netlist", () => optionsOf(`${CHOPPER}\n${MOTOR}\nE1 adcina0 0 sw out 0.1`, { impedances: { A0: "1k" } })],
  ["an object", () => optionsOf("", { plant: coil() })],
])("gives %s the same run, to the last bit, however it is watched", (_, options) => {
  const sampled = (more, watch = () => {}) => {
    const simulation = new Simulation({ ...options(), ...more });
    const volts = [];
    simulation.events.adc.conversion.on((conversion) => volts.push(conversion.volts));
    watch(simulation);
    simulation.run();
    return volts;
  };
  const watch = (simulation) => {
    exportVcd(simulation, () => {});
    exportTrace(simulation, 0.77e-6, () => {});
  };
  const alone = sampled({});
  expect(new Set(alone).size).toBeGreaterThan(10);
  expect(sampled({ probes: ["v(adcina0)"], shortcuts: false }, watch)).toEqual(alone);
});

/** 10 V into 100 µH and 2 Ω, solved exactly. */
function coil() {
  let [amps, ohms] = [0, 2];
  return {
    gates: ["epwm1a"],
    advance(seconds, { epwm1a }) {
      amps += ((10 * epwm1a) / ohms - amps) * -Math.expm1((-seconds * ohms) / 100e-6);
    },
    outputs: { adcina0: () => amps, "i(coil)": () => amps, gpio20: () => 2 * amps },
    set(_, value) {
      ohms = value;
    },
  };
}

it("runs an object of the user's own, with its values, sensors and GPIO outputs", () => {
  const more = {
    plant: coil(),
    params: ["r=3@9ms"],
    sense: { A1: { of: "i(coil)", gain: 2 } },
    probes: [`i(coil)${SETTLED}`, `v(adcina1)${SETTLED}`],
  };
  const simulation = start("", more);
  const levels = [];
  simulation.events.chip.gpio.on(({ pin, level }) => pin === 20 && levels.push(level));
  expect(simulation.run().plant).toMatchObject([
    { unit: "A", mean: expect.closeTo(1, 4) },
    { mean: expect.closeTo(2, 4) },
  ]);
  expect([levels[0], levels.at(-1)]).toEqual([0, 1]);
});

it.each([
  [1000, 1],
  [-1000, -1],
])("turns an encoder of %i lines with the shaft", (lines, sign) => {
  const count = "InitEQep1Gpio(); EQep1Regs.QPOSMAX = 0xFFFFFFFF; EQep1Regs.QEPCTL.bit.QPEN = 1;";
  const simulation = start(`X1 a 0 DCMOTOR r=1 l=1m k=0 speed=3000 encoder=1 lines=${lines}`, {}, firmware(count));
  const { eqep } = simulation.run();
  // 200,000 counts a second, from just before the first conversion.
  expect(Math.abs(sign * eqep[0].moved - 201)).toBeLessThan(3);
});

it("writes a trace at even steps from 0, and the probes into a VCD", () => {
  const options = optionsOf("V1 a b PWL(0 0 1 1000)\nR1 b 0 1", { probes: ["v(a,b)", "V(a, b)@1ms..2ms"] });
  const simulation = new Simulation(options);
  let [csv, vcd] = ["", ""];
  exportTrace(simulation, lengthOfRun(options) / 100, (text) => (csv += text));
  const finish = exportVcd(simulation, (text) => (vcd += text));
  const { stop } = simulation.run();
  finish();
  const [header, ...rows] = csv.trim().split("\n");
  expect(header).toBe('time_s,"v(a,b)"');
  expect([100, 101]).toContain(rows.length);
  for (const [n, row] of rows.entries())
    expect(row.split(",").map(Number)).toEqual([
      expect.closeTo((n * stop.time) / 100, 9),
      expect.closeTo(10 * n * stop.time, 6),
    ]);
  expect(vcd).toMatch(/\$scope module plant \$end\s+\$var real .*\nr5\.00\d* /s);
});

it.each([
  [{ inputs: { A0: 1 } }, /inputs A0: the plant drives this pin/],
  [{ gpio: ["3=1"] }, /gpio 3=1: the plant drives this pin/],
  [{ probes: ["v(nowhere)"] }, /probes v\(nowhere\): there is no node "nowhere". There are adcina0/],
  [{ probes: ["speed(R1)"] }, /no motor "r1"/],
  [{ probes: ["v(adcina0)@2ms..1ms"] }, /must end after it begins/],
  [{ params: ["x=1@5ms"] }, /params x=1@5ms: parts\/s.cir has no .param x. It has r/],
  [{ params: ["r=0@5ms"] }, /params r=0@5ms: parts\/s.cir:.*no solution/],
  [{ values: { r: "big" } }, /values r: "big" is not a number/],
  [{ gates: { g: "ePWM1A" } }, /gates g: the plant has no node g/],
  [{ gates: { gpio3: "ePWM9A" } }, /"ePWM9A" is not an output/],
  [{ sense: { A1: { of: "i(R9)" } } }, /sense A1: there is no element "r9"/],
  [{ plant: "none.cir" }, /there is no file none.cir/],
  [{ plant: undefined, stock: "cuk" }, /no stock stage "cuk". The stock stages are buck/],
  [{ plant: undefined, probes: ["v(a)"] }, /probes v\(a\): there is no plant/],
  [{ plant: { gates: ["pwm"], advance() {}, outputs: {} } }, /the gate "pwm" is none of/],
])("refuses %j", (more, message) => {
  expect(() => start("V1 adcina0 0 1\nR1 adcina0 0 {r}\nR2 gpio3 0 1\n.param r=1", more)).toThrow(message);
});

it("checks a scenario through time, and points at the line of a wrong name", () => {
  const text = `sources: main.c
files:
  main.c: ${JSON.stringify(readFileSync(new URL("../../../examples/loops/current.c", import.meta.url), "utf8"))}
plant: { stock: buck, values: { c: 1u } }
actions:
  - { at: 11ms, set: { demand: 1 } }
for: 3ms
expect:
  plant:
    - { of: v(in), to: 1ms, mean: 24V, ripple: { max: 1mV } }
    - { of: i(L1), from: 12ms, max: { max: 500mA } }
    - { of: v(in), from: 1s, to: 2s, mean: 24 }
  over:
    - { of: demand, from: 10ms, to: 12ms, min: 1, max: 2, mean: { value: 1.5, tolerance: 0.001 } }
`;
  const scenario = readScenario(text, "s.yaml");
  const { checks } = checkScenario(scenario, new Simulation({ ...scenario.settings, files: {}, cache }).run());
  expect(checks.filter(({ passed }) => !passed).map(({ line }) => line)).toEqual([11, 12]);
  expect(checks).toHaveLength(8);
  expect(readScenario(writeScenario(scenario.settings), "s.yaml").settings).toEqual(scenario.settings);

  const wrong = readScenario(text.replace("i(L1)", "i(L2)"), "s.yaml");
  expect(() => {
    try {
      new Simulation({ ...wrong.settings, files: {}, cache });
    } catch (error) {
      throw wrong.locate(error);
    }
  }).toThrow(/s.yaml:11: there is no element "l2"/);
});
