// The stock stages. docs/stages.md lists their wiring and values.

import { leg, MID_SCALE, type StockStage, stage, type Values } from "./parts.ts";

export type { StockStage };

const sensors = (amps: string, volts: string): Values => ({
  igain: [amps, "V/A", "the current sensors' gain"],
  vgain: [volts, "V/V", "the voltage sensors' gain"],
});

const filter = (henries: string, ohms: string, farads: string, load: string): Values => ({
  l: [henries, "H", "the inductor"],
  rl: [ohms, "Ω", "its resistance"],
  c: [farads, "F", "the output capacitor"],
  esr: ["0", "Ω", "its series resistance"],
  load: [load, "Ω", "the load"],
});

const supply = (volts: string): Values => ({ vin: [volts, "V", "the supply"] });

const shaft = (inertia: string, friction: string): Values => ({
  j: [inertia, "kg m²", "the inertia"],
  b: [friction, "N m s", "viscous friction"],
  load: ["0", "N m", "the load's torque"],
  angle: ["0", "rad", "the shaft's angle at the start"],
  index: ["0", "rad", "the angle of the encoder's index"],
  lines: ["1000", "", "the lines of the encoder on eQEP1; negative if it counts down"],
});

const SHAFT = "j={j} b={b} load={load} angle={angle} encoder=1 lines={lines} index={index}";

const converter = (inductor: string, start: string = "0"): string[] => [
  "V1 in 0 {vin}",
  `L1 ${inductor} {l} Rser={rl}`,
  `C1 out 0 {c} Rser={esr} IC=${start}`,
  "R1 out 0 {load}",
  MID_SCALE,
  "H1 adcina0 mid L1 {igain}",
  "E1 adcina1 0 out 0 {vgain}",
  "E2 adcina2 0 in 0 {vgain}",
];

const threeLegs = (bus: string): string[] => [...leg(1, bus, "a"), ...leg(2, bus, "b"), ...leg(3, bus, "c")];

const drive = (motor: string): string[] => [
  "V1 in 0 {vin}",
  ...threeLegs("in"),
  ...["a", "b", "c"].map((phase) => `V${phase} ${phase} m${phase} 0`),
  `X1 ma mb mc ${motor} ${SHAFT}`,
  MID_SCALE,
  ...["a", "b", "c"].map((phase, pin) => `H${phase} adcina${pin} mid V${phase} {igain}`),
  "E1 adcina3 0 in 0 {vgain}",
];

export const STOCK_STAGES: readonly StockStage[] = [
  stage(
    "buck",
    "Synchronous buck",
    { ...supply("24"), ...filter("100u", "20m", "220u", "6"), ...sensors("0.1", "0.05") },
    ["v(out)", "i(L1)"],
    [...leg(1, "in", "sw"), ...converter("sw out")],
  ),
  stage(
    "boost",
    "Boost with a diode",
    { ...supply("12"), ...filter("100u", "20m", "220u", "24"), ...sensors("0.1", "0.05") },
    ["v(out)", "i(L1)"],
    ["S1 sw 0 epwm1a 0 fet", "D1 0 sw diode", "D2 sw out diode", ...converter("in sw", "{vin}")],
  ),
  stage(
    "buck-boost",
    "Four-switch buck-boost",
    { ...supply("24"), ...filter("100u", "20m", "220u", "12"), ...sensors("0.1", "0.05") },
    ["v(out)", "i(L1)"],
    [...leg(1, "in", "a"), ...leg(2, "out", "b"), ...converter("a b")],
  ),
  stage(
    "dc-motor",
    "H-bridge with a DC motor",
    {
      ...supply("24"),
      r: ["1", "Ω", "the armature's resistance"],
      l: ["2m", "H", "its inductance"],
      k: ["0.05", "V s", "the motor constant, also in N m/A"],
      ...shaft("20u", "10u"),
      ...sensors("0.1", "0.05"),
    },
    ["speed(X1)", "i(X1)"],
    [
      "V1 in 0 {vin}",
      ...leg(1, "in", "a"),
      ...leg(2, "in", "b"),
      `X1 a b DCMOTOR r={r} l={l} k={k} ${SHAFT}`,
      MID_SCALE,
      "H1 adcina0 mid X1 {igain}",
      "E1 adcina1 0 in 0 {vgain}",
    ],
  ),
  stage(
    "inverter",
    "Single-phase inverter with an LC filter",
    { ...supply("400"), ...filter("2m", "0.1", "10u", "100"), ...sensors("0.05", "0.003") },
    ["v(out,b)", "i(L1)"],
    [
      "V1 in 0 {vin}",
      ...leg(1, "in", "a"),
      ...leg(2, "in", "b"),
      "L1 a out {l} Rser={rl}",
      "C1 out b {c} Rser={esr}",
      "R1 out b {load}",
      MID_SCALE,
      "H1 adcina0 mid L1 {igain}",
      "E1 adcina1 mid out b {vgain}",
      "E2 adcina2 0 in 0 {vgain}",
    ],
  ),
  stage(
    "pmsm",
    "Three-phase inverter with a PMSM",
    {
      ...supply("48"),
      pairs: ["4", "", "pole pairs"],
      r: ["0.5", "Ω", "a phase's resistance"],
      ld: ["1m", "H", "its inductance on the d axis"],
      lq: ["1m", "H", "its inductance on the q axis"],
      flux: ["0.02", "Wb", "the magnets' peak flux linkage"],
      ...shaft("50u", "10u"),
      ...sensors("0.1", "0.05"),
    },
    ["speed(X1)", "iq(X1)"],
    drive("PMSM pairs={pairs} r={r} ld={ld} lq={lq} flux={flux}"),
  ),
  stage(
    "induction",
    "Three-phase inverter with an induction motor",
    {
      ...supply("320"),
      pairs: ["2", "", "pole pairs"],
      rs: ["3", "Ω", "the stator's resistance"],
      rr: ["3", "Ω", "the rotor's"],
      lls: ["6m", "H", "the stator's leakage inductance"],
      llr: ["6m", "H", "the rotor's"],
      lm: ["120m", "H", "the magnetising inductance"],
      ...shaft("1m", "100u"),
      ...sensors("0.1", "0.005"),
    },
    ["speed(X1)", "iq(X1)"],
    drive("INDUCTION pairs={pairs} rs={rs} rr={rr} lls={lls} llr={llr} lm={lm}"),
  ),
  stage(
    "rectifier",
    "Three-phase boost rectifier",
    {
      grid: ["230", "V", "the grid's RMS voltage, phase to neutral"],
      f: ["50", "Hz", "its frequency"],
      ...filter("3m", "0.1", "1m", "200"),
      ...sensors("0.03", "0.003"),
    },
    ["v(out)", "i(La)"],
    [
      ...threeLegs("out"),
      "C1 out 0 {c} Rser={esr} IC={grid*sqrt(6)}",
      "R1 out 0 {load}",
      MID_SCALE,
      ...["a", "b", "c"].flatMap((phase, n) => [
        `V${phase} g${phase} n SIN(0 {grid*sqrt(2)} {f} 0 0 ${-120 * n})`,
        `L${phase} g${phase} ${phase} {l} Rser={rl}`,
        `H${phase} adcina${n} mid L${phase} {igain}`,
        `E${phase} adcinb${n} mid g${phase} n {vgain}`,
      ]),
      "E1 adcina3 0 out 0 {vgain}",
    ],
  ),
  stage(
    "llc",
    "Half-bridge LLC with a bridge rectifier",
    {
      ...supply("400"),
      lr: ["60u", "H", "the resonant inductor"],
      cr: ["39n", "F", "the resonant capacitor"],
      lm: ["240u", "H", "the magnetising inductance"],
      n: ["4", "", "the turns ratio, primary to secondary"],
      c: ["100u", "F", "the output capacitor"],
      load: ["12", "Ω", "the load"],
      ...sensors("0.1", "0.05"),
    },
    ["v(out)", "i(Lr)"],
    [
      "V1 in 0 {vin}",
      ...leg(1, "in", "sw"),
      "Cr sw x {cr} IC={vin/2}",
      "Lr x p {lr}",
      "Lp p 0 {lm}",
      "Ls s t {lm/n/n}",
      "K1 Lp Ls 1",
      "D3 s out diode",
      "D4 t out diode",
      "D5 0 s diode",
      "D6 0 t diode",
      "C1 out 0 {c}",
      "R1 out 0 {load}",
      "H1 adcina0 0 R1 {igain}",
      "E1 adcina1 0 out 0 {vgain}",
    ],
  ),
];
