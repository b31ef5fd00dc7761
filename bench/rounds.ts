// Times one workload. Each has a process of its own, so that none shapes the JavaScript engine's view of another.

import { PLANTS } from "./plants.ts";
import { avr, bareLoop, rp2040 } from "./references.ts";
import { WORKLOADS, type Work, type Workload } from "./workloads.ts";

export interface Rounds extends Work {
  readonly seconds: readonly number[];
}

const ROUNDS = 5;
const REFERENCES: Readonly<Record<string, Workload>> = { avr, rp2040, bareLoop };

const name = process.argv[2];
const workload: Workload = WORKLOADS[name]?.[0] ?? PLANTS[name] ?? REFERENCES[name];
const seconds: number[] = [];
let work: Work | undefined;
for (let round = 0; round < ROUNDS; round++) {
  const timed = workload();
  const start = performance.now();
  work = timed();
  seconds.push((performance.now() - start) / 1000);
}
console.log(JSON.stringify({ seconds, ...work }));
