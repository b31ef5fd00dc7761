import { InputError } from "../../core/index.ts";
import { resolvePath } from "../../project/index.ts";
import { formatJson } from "../../report/index.ts";
import type { Scenario } from "../../scenario/index.ts";
import {
  brokenScenario,
  checkScenario,
  formatJUnit,
  formatOutcomes,
  type ScenarioOutcome,
} from "../../scenario/index.ts";
import { Simulation } from "../../simulation/index.ts";
import { diskFileSystem } from "../disk.ts";
import { drive, Interruption } from "../drive.ts";
import { OutputFile } from "../output-file.ts";
import { OUTPUTS } from "../overwrite.ts";
import { expandFiles, isScenario, loadScenario, withInstalledTi } from "../run-settings.ts";
import { print, terminalStyle } from "../terminal.ts";

interface TestFlags {
  readonly json?: boolean;
  readonly junit?: string;
  readonly force?: boolean;
}

/** Hidden folders are left out, since they hold the YAML of CI services. */
function scenariosIn(path: string): string[] {
  const disk = diskFileSystem();
  return disk
    .list(resolvePath(disk.cwd, path))
    .filter(({ name, link }) => !name.startsWith(".") && name !== "node_modules" && !link)
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name, kind }) => {
      const inner = `${path.replace(/[\\/]+$/, "")}/${name}`;
      return kind === "folder" ? scenariosIn(inner) : isScenario(name) ? [inner] : [];
    });
}

function expand(path: string): string[] {
  const disk = diskFileSystem();
  if (disk.kind(resolvePath(disk.cwd, path)) !== "folder") return [path];
  const found = scenariosIn(path);
  if (found.length === 0) throw new InputError("this folder holds no .yaml scenario", path);
  return found;
}

async function testOne(path: string, interruption: Interruption): Promise<ScenarioOutcome> {
  let scenario: Scenario | undefined;
  try {
    scenario = await loadScenario(path);
    const simulation = new Simulation({ ...withInstalledTi(scenario.settings), files: diskFileSystem() });
    await drive(simulation, () => interruption.status !== undefined);
    return checkScenario(scenario, simulation.report());
  } catch (thrown) {
    const error = scenario ? scenario.locate(thrown) : thrown;
    if (error instanceof InputError) return brokenScenario(path, error.message);
    throw error;
  }
}

export async function test(paths: readonly string[], { json, junit, force }: TestFlags): Promise<number> {
  const files = expandFiles(paths).flatMap(expand);
  const xml = junit === undefined ? undefined : new OutputFile(junit, OUTPUTS.junit, { force, inputs: files });
  try {
    const interruption = new Interruption();
    const outcomes: ScenarioOutcome[] = [];
    for (const path of files) {
      const skipped = interruption.status !== undefined;
      outcomes.push(skipped ? brokenScenario(path, "not run: interrupted") : await testOne(path, interruption));
    }
    xml?.write(formatJUnit(outcomes));
    xml?.commit();
    const passed = outcomes.every(({ status }) => status === "passed");
    print(json ? formatJson({ format: 1, passed, scenarios: outcomes }) : formatOutcomes(outcomes, terminalStyle()));
    return interruption.status ?? (outcomes.some(({ status }) => status === "error") ? 2 : Number(!passed));
  } finally {
    xml?.discard();
  }
}
