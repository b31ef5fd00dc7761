// Runs both sides of each example in docs/findings.md, and proves our own advice on the wrong one.

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CATALOGUE } from "../src/findings/catalogue.ts";
import { simulate } from "../src/index.ts";
import { EVERY_SETTING, fromTexts } from "../src/settings/index.ts";
import { cache } from "./testing/firmware.ts";

const page = readFileSync(new URL("../docs/findings.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");
const block = (text, language) => new RegExp(`\`\`\`${language}\\n([\\s\\S]*?)\`\`\``).exec(text)?.[1];
const base = block(page, "c").replace(/^ +/gm, "");
const sections = page
  .split("\n### ")
  .slice(1)
  .map((text) => [.../^`(.*)` \((\w+)\)/.exec(text).slice(1), text]);

/** The cure for these is a flag, a change to the board, or a choice that only the author can make. */
const NO_EDIT = `reference-range waiting-for-input unset-slot cpu-starved dma-overflow input-overvoltage
  input-clipped undriven-pin adc-unused stuck-polling watchdog fault not-modelled compile-error wrong-family
  serial-overrun access-width pwm-tripped`.split(/\s+/);

function settingsOf(words) {
  const given = EVERY_SETTING.flatMap(([name, { flag }]) => {
    const values = words.filter((_, i) => i > 0 && words[i - 1] === flag?.split(" ")[0]);
    return values.length > 0 ? [[name, fromTexts(name, values)]] : [];
  });
  return Object.fromEntries(given);
}

/** The C and the flags on one side of an example. */
function side(text, without) {
  const lines = block(text, "diff")
    .split("\n")
    .filter((line) => line && line[0] !== without)
    .map((line) => line.slice(1));
  const code = lines.filter((line) => !/^(\$|\/\/ in the base)/.test(line)).join("\n");
  return { code, words: lines.filter((line) => line[0] === "$").flatMap((line) => line.split(" ").slice(1)) };
}

it("lists every code with its severity", () => {
  const severities = Object.entries(CATALOGUE).map(([code, { severity }]) => [code, severity]);
  expect(Object.fromEntries(sections)).toEqual(Object.fromEntries(severities));
});

// One that needs a linked program or a plant is tested beside its code.
describe.each(
  sections.filter(([code]) => !/^(stale-binary|shoot-through|near-edge|shunt-blind|ripple-bias)$/.test(code)),
)("%s", (expected, severity, text) => {
  const [wrong, right] = [side(text, "+"), side(text, "-")];
  const findings = ({ code, words }, prove) => {
    const source = text.includes("// in the base program") ? base.replace(right.code, code) : code;
    const files = { "main.c": source, ...(block(text, "text") && { "flash.cmd": block(text, "text") }) };
    const options = { files, sources: Object.keys(files), wait: 0.05, duration: 0.011, cache, prove };
    return simulate({ ...options, ...settingsOf(words) }).findings.filter(
      (each) => severity === "note" || each.severity !== "note",
    );
  };

  it("is found in the wrong example, and its fix is proved if it is an edit", () => {
    const proved = NO_EDIT.includes(expected) ? undefined : true;
    expect(findings(wrong, true).map(({ code, proved, proof }) => [code, proved || proof])).toEqual([
      [expected, proved],
    ]);
  });

  it("is not found in the right one", () => expect(findings(right, false)).toEqual([]));
});
