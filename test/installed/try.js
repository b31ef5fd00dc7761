// Run by .ci/check-install in a folder where the package has just been installed.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Adc, simulate } from "adc2833x";

const command = "node_modules/.bin/adc2833x";
const example = "node_modules/adc2833x/examples/motor-control.yaml";
const json = (...args) => JSON.parse(execFileSync(command, [...args, "--json"], { encoding: "utf8" }));

const adc = new Adc({ hspclk: 25e6, inputs: { A0: 1.5 } });
adc.write(0x7118, 0x00e0);
adc.advance(5e-3);
adc.write(0x7101, 0x2000);
adc.advance(1e-6);
assert.equal(adc.read(0x0b00), 2048);

const snippet = "AdcRegs.ADCCHSELSEQ1.bit.CONV00 = 3;";
assert.equal(simulate({ files: { "main.c": snippet }, inputs: { A3: "0.75V" } }).results[0].last, 1024);

assert.equal(json("run", example, "--html", "report.html").triggers[0].period, 50e-6);
assert.match(readFileSync("report.html", "utf8"), /<script/);
assert.equal(json("sweep", example, "--chips", "2").runs.length, 2);

const project = json("run", "node_modules/adc2833x/examples/tutorial", "--prove");
assert.deepEqual(
  project.findings.map(({ code, proved }) => [code, proved]),
  [["stale-result", true]],
);

const linked = json("run", "../app.out", "--in", "A0=1.5V");
assert.deepEqual([linked.cpu, linked.results[0].last], ["binary", 2048]);

assert.equal(json("test", "node_modules/adc2833x/examples/loops/buck.yaml").scenarios[0].status, "passed");

const server = spawn(command, ["ui", "--port", "0", "--no-open"], { stdio: ["ignore", "pipe", "inherit"] });
try {
  const [line] = await once(createInterface(server.stdout), "line");
  const page = await fetch(/http:\/\/127\.0\.0\.1:\d+\S*/.exec(line)[0]);
  assert.match(await page.text(), /<script/);
} finally {
  server.kill();
}
