// Follows docs/tutorial.md as a new user would.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { command, folderWith, ROOT } from "./testing/command.ts";
import { describeWith } from "./testing/programs.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");
const page = read("docs/tutorial.md");

describeWith("git", "git", "the tutorial", () => {
  it("shows the finding, mends it, and then passes its check", () => {
    const [, scenario] = /```yaml\n([^`]*)/.exec(page);
    const cwd = folderWith({
      "examples/tutorial/main.c": read("examples/tutorial/main.c"),
      "examples/tutorial/check.yaml": scenario,
    });
    const check = () => command(["test", "examples/tutorial/check.yaml"], { cwd }).status;
    const { stdout } = command(["run", "examples/tutorial", "--patch", "fix.diff"], { cwd });
    for (const line of [.../```text\n([^`]*)/.exec(page)[1].split("\n"), "Proved:"]) expect(stdout).toContain(line);
    expect([check(), spawnSync("git", ["apply", "fix.diff"], { cwd }).status, check()]).toEqual([1, 0, 0]);
  });
});
