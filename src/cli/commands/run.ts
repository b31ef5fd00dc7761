import { exitStatus, formatGcc, formatJson, formatReport, streamCsv } from "../../report/index.ts";
import { exportTrace, exportVcd, lengthOfRun, Simulation, traceColumns } from "../../simulation/index.ts";
import { diskFileSystem } from "../disk.ts";
import { drive, Interruption } from "../drive.ts";
import { OutputFile } from "../output-file.ts";

import { guardOutput, OUTPUTS, type OutputKind, traceOutput } from "../overwrite.ts";
import { expandFiles, readJob, type SettingFlags } from "../run-settings.ts";

import { complain, print, terminalStyle } from "../terminal.ts";
import { traceStep } from "../trace-step.ts";

interface RunFlags extends SettingFlags {
  readonly json?: boolean;
  readonly format?: "text" | "gcc";
  readonly measure?: boolean;
  readonly strict?: boolean;
  readonly force?: boolean;
  readonly csv?: string;
  readonly vcd?: string;
  readonly html?: string;
  readonly trace?: string;
  readonly traceStep?: string;
  readonly patch?: string;
}

export async function run(sources: readonly string[], flags: RunFlags): Promise<number> {
  const { settings, locate } = await readJob(sources, flags);
  const disk = diskFileSystem();
  const inputs = expandFiles(sources);
  // A source that was taken for an export may be why the rest does not build, so this comes first.
  for (const name of ["csv", "vcd", "html", "patch"] as const) {
    const path = flags[name];
    if (path !== undefined) guardOutput(path, OUTPUTS[name], { force: flags.force, inputs });
  }
  const read = (path: string, limit: number): Uint8Array | string => {
    inputs.push(path);
    return disk.read(path, limit);
  };
  let simulation: Simulation;
  try {
    simulation = new Simulation({
      ...settings,
      prove: settings.prove || flags.patch !== undefined,
      files: { ...disk, read },
    });
  } catch (error) {
    throw locate(error);
  }

  const files: OutputFile[] = [];
  const open = (path: string | undefined, kind: OutputKind): OutputFile | undefined => {
    // Firmware that does not build leaves the exports of the last good run alone.
    if (path === undefined || simulation.stopped) return undefined;
    return files[files.push(new OutputFile(path, kind, { force: flags.force, inputs })) - 1];
  };
  try {
    const csv = open(flags.csv, OUTPUTS.csv);
    const vcd = open(flags.vcd, OUTPUTS.vcd);
    const html = open(flags.html, OUTPUTS.html);
    const trace = open(flags.trace, traceOutput(traceColumns(simulation).map(({ name }) => name)));
    const step = traceStep(flags, simulation, () => lengthOfRun({ ...settings, files: disk }));
    if (trace) exportTrace(simulation, step, trace.write);
    // A build that fails may have a fix too.
    const patch =
      flags.patch === undefined
        ? undefined
        : new OutputFile(flags.patch, OUTPUTS.patch, { force: flags.force, inputs });
    if (patch) files.push(patch);
    if (csv) streamCsv(simulation.events.adc, csv.write);
    const finishVcd = vcd && exportVcd(simulation, vcd.write);
    const finishHtml = html && (await import("../html-report.ts")).exportHtml(simulation, html.write);
    const interruption = new Interruption();
    await drive(simulation, () => interruption.status !== undefined || files.some(({ failure }) => failure));

    const report = simulation.report();
    if (simulation.stopped) patch?.writeBytes(simulation.patch());
    finishVcd?.();
    finishHtml?.(report);
    // One export that fails costs neither the others nor the report.
    const failures = files.flatMap((file) => file.tryCommit() ?? []);
    if (flags.json) print(formatJson(report));
    else if (flags.format === "gcc") print(formatGcc(report.findings, report.compilerWarnings));
    else print(formatReport(report, terminalStyle(), flags.measure));
    for (const { message } of failures) complain(message);
    return failures.length > 0 ? 2 : (interruption.status ?? exitStatus(report, flags.strict === true));
  } finally {
    for (const file of files) file.discard();
  }
}
