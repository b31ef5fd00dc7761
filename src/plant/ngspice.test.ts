// The solver against ngspice. RUNS sets how many random networks.

import { expect, it } from "vitest";
import { describeWith } from "../../test/testing/programs.ts";
import { STOCK_STAGES } from "./stock/stages.ts";
import { leg, measure, stageOf } from "./testing/bench.ts";
import { ngspice } from "./testing/ngspice.ts";
import { randomNetwork } from "./testing/random-network.ts";

/** Each mean and RMS must be within this share of that quantity's RMS. */
function compare(netlist, gates, names, to, step, share) {
  const { results } = ngspice(netlist, gates, names, to / 2, to, step);
  const ours = measure(stageOf(netlist), names, to / 2, to, gates);
  const misses = names.flatMap((name, n) =>
    ["mean", "rms"]
      .filter((key) => !(Math.abs(ours[n][key] - results[n][key]) <= share * results[n].rms + 1e-4))
      .map((key) => `${key} of ${name} is ${ours[n][key]}, and ${results[n][key]} in ngspice`),
  );
  expect(misses).toEqual([]);
}

const threeLegs = [...leg(1, 7500, 0.6, 150), ...leg(2, 7500, 0.7, 150), ...leg(3, 7500, 0.3, 150)];
const STOCK = {
  buck: [leg(1, 1500, 0.5), ["v(out)", "i(L1)", "v(sw)"], 0.5e-3, 1e-7],
  boost: [leg(1, 1500, 0.2), ["v(out)", "i(L1)"], 1e-3, 1e-7],
  "buck-boost": [[...leg(1, 1500, 0.6), ...leg(2, 1500, 0.8)], ["v(out)", "i(L1)"], 0.5e-3, 1e-7],
  "dc-motor": [[...leg(1, 7500, 0.8), ...leg(2, 7500, 0.2)], ["speed(X1)", "torque(X1)"], 3e-3, 1e-6],
  inverter: [[...leg(1, 7500, 0.7), ...leg(2, 7500, 0.3)], ["v(out,b)", "i(L1)"], 1e-3, 5e-7],
  pmsm: [threeLegs, ["speed(X1)", "torque(X1)", "i(Va)", "i(Vb)"], 2e-3, 1e-6],
  induction: [
    [...leg(1, 600000, 0.5), ...leg(2, 600000, 0.5, 30, 200000), ...leg(3, 600000, 0.5, 30, 400000)],
    ["speed(X1)", "torque(X1)", "i(Va)"],
    12e-3,
    2e-6,
  ],
  rectifier: [threeLegs, ["v(out)", "i(La)", "i(Lb)"], 2e-3, 1e-6],
  llc: [leg(1, 1600, 0.5), ["v(out)", "i(Lr)", "v(sw,x)"], 0.06e-3, 3e-9],
};

describeWith("ngspice", "ngspice", "against ngspice", () => {
  it.each(STOCK_STAGES)("runs the stock $name", ({ name, netlist }) => {
    const [gates, names, to, step] = STOCK[name];
    // A salient rotor, so that its part of the EMF counts too. ngspice cannot step a floating bridge at 1 MΩ.
    const changed = netlist.replace("lq=1m", "lq=1.6m").replace("esr=0", "esr=10m").replaceAll("ROFF=1Meg", "ROFF=10k");
    compare(changed, gates, names, to, step, 1e-3);
  });

  it.each(Array.from({ length: Number(process.env.RUNS ?? 8) }, (_, seed) => seed))(
    "runs random network %i",
    (seed) => {
      const { netlist, gates, names } = randomNetwork(seed);
      compare(netlist, gates, names, 60e-6, 1e-8, 3e-3);
    },
  );
});
