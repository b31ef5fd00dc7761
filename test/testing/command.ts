// The built command, run as a user would.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, TestRunner } from "vitest";
import { QUICK } from "./programs.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist/bin/adc2833x.js");

export function command(args, { cwd = ROOT, input = "", node = [] } = {}) {
  if (QUICK) TestRunner.getCurrentTest().context.skip("needs the build");
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, COMMAND, ...args], {
    cwd,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder with these files, removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "adc2833x-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Starts `adc2833x ui` on a free port. */
export async function startUi(args = [], cwd = ROOT) {
  const server = spawn(process.execPath, [COMMAND, "ui", ...args, "--port", "0", "--no-open"], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(server.stdout, "data");
  return { url: /http:\S+/.exec(String(line))[0], stop: () => server.kill() };
}
