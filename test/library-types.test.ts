import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, ROOT } from "./testing/command.ts";

it("passes the manual's examples through tsc --strict, against the built package", () => {
  const examples = readdirSync(join(ROOT, "docs"))
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      [...readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/```[jt]s\r?\n([\s\S]*?)```/g)]
        .filter(([, code]) => code.includes('from "adc2833x"'))
        .map(([, code], i) => [`${page}.${i + 1}.mts`, code]),
    );
  const paths = { adc2833x: [join(ROOT, "dist/index.d.ts")] };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2023",
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    paths,
  };
  const cwd = folderWith({ ...Object.fromEntries(examples), "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { status, stdout } = spawnSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], {
    cwd,
    encoding: "utf8",
  });
  expect(examples.length).toBeGreaterThanOrEqual(3);
  expect([status, stdout]).toEqual([0, ""]);
});
