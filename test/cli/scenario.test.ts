import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { scenarioJsonSchema } from "../../src/scenario/schema.ts";
import { command, folderWith, ROOT } from "../testing/command.ts";
import { interruptProgram } from "../testing/firmware.ts";

const MAIN = interruptProgram({
  globals: "#ifndef GAIN\n#define GAIN 1\n#endif\nvolatile int shift; float scaled;",
  handler: "code = AdcMirror.ADCRESULT0; scaled = GAIN * (code >> shift);",
});

// A file of format 1 with every key. It must open in every later release.
const FORMAT_1 = `format: 1
name: <Current> & "loop"
sources: main.c
files: { extra.h: "#define EXTRA" }
build: { include: [.], define: GAIN=2, exclude: [old/**] }
inputs: { A0: 1.5V }
board: { crystal: 30MHz, chip: ideal, seed: 3, source: { A0: "50" }, analog: { offset: 4 } }
for: 4.95ms
wait: 1s
watch: code
spectrum: A0
ignore: [undriven-pin]
actions:
  - { at: 6ms, set: { shift: 2 }, gpio: { 5: 1 } }
expect:
  stop: time
  findings: none
  adcclk: 25MHz
  conversions: 50
  pins: { A0: { rate: { value: 10kHz, tolerance: 0.1% }, count: 50 } }
  registers: { ADCRESULT0: { pin: A0, range: [2048, 2053], delay: { max: 1us } } }
  variables: { scaled: { value: 1025, tolerance: 2 } }
  handlers: { adc_isr: { load: { max: 5% }, count: 50 } }
`;

function test(scenario, ...args) {
  const cwd = folderWith({ "fw/main.c": MAIN, "fw/s.yaml": scenario });
  return { ...command(["test", "fw/s.yaml", ...args], { cwd }), cwd };
}

describe("test", () => {
  it("passes a scenario of format 1", () => {
    const { status, stdout } = test(FORMAT_1);
    expect(status, stdout).toBe(0);
  });

  it("reads one in UTF-16 with Windows line ends", () => {
    expect(test(Buffer.from(`\ufeff${FORMAT_1.replaceAll("\n", "\r\n")}`, "utf16le")).status).toBe(0);
  });

  it("prints expected against actual, exits 1, and writes JUnit XML", () => {
    const { status, stdout, cwd } = test(FORMAT_1.replace("value: 10kHz", "value: 20kHz"), "--junit", "out.xml");
    expect(status).toBe(1);
    expect(stdout).toMatch(/20 kHz.*10 kHz/);
    const xml = readFileSync(join(cwd, "out.xml"), "utf8");
    expect(XMLValidator.validate(xml)).toBe(true);
    const { testsuite } = new XMLParser({ ignoreAttributes: false }).parse(xml).testsuites;
    expect(testsuite).toMatchObject({ "@_name": '<Current> & "loop"', "@_failures": "1" });
  });

  it.each([
    ["for: 4.95ms", "fro: 4.95ms", /s.yaml:8: .*fro/],
    ["for: 4.95ms", "for: soon", /s.yaml:8: .*soon/],
    ["A0: 1.5V", "Z9: 1.5V", /s.yaml:6: .*Z9/],
    ["watch: code", "watch: [code", /s.yaml:1[01]: /],
    ["variables: { scaled", "variables: { absent", /s.yaml:22: .*absent/],
    ["format: 1", "format: 2", /s.yaml:1: /],
  ])("points at the line where %s became %s", (from, to, message) => {
    const { status, stdout } = test(FORMAT_1.replace(from, to));
    expect([status, stdout]).toEqual([2, expect.stringMatching(message)]);
  });

  it("ships the schema that it checks by", async () => {
    await expect(`${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
      join(ROOT, "scenario.schema.json"),
    );
  });
});

describe("sweep", () => {
  const sweep = (cwd, ...args) => command(["sweep", ...args, "--json"], { cwd });
  const COMMON = ["main.c", "--for", "1ms", "--watch", "scaled"];
  const spread = (report, name) => report.spreads.find((each) => each.name === name);

  it("varies a macro and an input", () => {
    const args = [...COMMON, "--jobs", "1", "--vary", "GAIN=1,3", "--vary", "A0=0.75..2.25:0.75"];
    expect(spread(sweep(folderWith({ "main.c": MAIN }), ...args).json(), "scaled")).toMatchObject({
      runs: 6,
      min: 1024,
      mean: 4096,
      max: 9216,
      maxAt: { values: { GAIN: "3", A0: "2.25" } },
    });
  });

  it("varies a variable, and names the axis that is wrong", () => {
    const cwd = folderWith({ "main.c": MAIN });
    const scaled = spread(sweep(cwd, ...COMMON, "--jobs", "1", "--vary", "set:shift=0..2").json(), "scaled");
    expect(scaled).toMatchObject({ runs: 3, min: 256, max: 1024, minAt: { values: { "set:shift": "2" } } });
    expect(sweep(cwd, "main.c", "--vary", "set:shfit=1,2").json().error).toMatch(/^--vary set:shfit: /);
  });

  it("gives the same result in shards, and a worst seed that run repeats", () => {
    const cwd = folderWith({ "main.c": MAIN });
    const args = [...COMMON, "--chips", "7"];
    const whole = sweep(cwd, ...args).json();
    const shards = Object.fromEntries(
      [1, 2, 3].map((i) => [`${i}.json`, sweep(cwd, ...args, "--jobs", "1", "--shard", `${i}/3`).stdout]),
    );
    const folder = folderWith(shards);
    expect(sweep(folder, "--merge", ...Object.keys(shards)).json()).toEqual(whole);
    expect(sweep(folder, "--merge", "1.json", "2.json").status).toBe(2);

    const seed = `${whole.worst.seed}`;
    const { error } = command(["run", ...COMMON, "--chip", "typical", "--seed", seed, "--json"], { cwd }).json()
      .pins[0];
    expect(Math.max(-error.min, error.max)).toBe(Math.max(...whole.runs.map(({ codeError }) => codeError)));
  });

  it("refuses a macro that the firmware never mentions", () => {
    expect(sweep(folderWith({ "main.c": MAIN }), "main.c", "--vary", "GIAN=1,2").json().error).toContain("GIAN");
  });
});
