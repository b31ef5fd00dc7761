// The manual's examples are run, and its links followed.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { defineProgram } from "../src/cli/program.ts";
import { readScenario } from "../src/scenario/index.ts";
import { COMMAND, ROOT } from "./testing/command.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
const block = (text, language) => new RegExp(`\`\`\`${language}\\n([\\s\\S]*?)\`\`\``).exec(text)?.[1];
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^\`]*)\`\`\``, "g"))].map(([, text]) => text),
  );

const commands = blocks("sh")
  .flatMap((text) => text.split("\n"))
  .filter((line) => /adc2833x (run|decode|plan|sweep)/.test(line));

it.skipIf(process.platform === "win32").each(commands)("runs %s", (line) => {
  const brief = line.includes(" sweep ") ? "--for 100us --jobs 1" : "";
  const script = `adc2833x() { "$NODE" "$COMMAND" "$@"; }\n${line} ${brief}`;
  const { status, stderr } = spawnSync("sh", ["-c", script], {
    cwd: ROOT,
    env: { NODE: process.execPath, COMMAND },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
});

it.each(blocks("js"))("prints what the library's example %# says", (code) => {
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", code], { cwd: ROOT, encoding: "utf8" });
  expect(stdout).toBe(/console.log.*\/\/ (.*\n)/.exec(code)[1]);
});

it("shows a scenario that reads", () => {
  expect(readScenario(block(read("docs/scenarios.md"), "yaml"), "s.yaml").expectations).toHaveLength(6);
});

it("describes every flag", () => {
  const flags = defineProgram(() => {}).commands.flatMap(({ options }) =>
    options.map(({ long, short }) => long ?? short),
  );
  const text = PAGES.map(read).join();
  expect(flags.filter((flag) => !text.includes(`\`${flag}`))).toEqual([]);
});

it.each(PAGES)("has no broken link in %s", (page) => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
