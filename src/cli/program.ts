// The commands and their flags. Each command's code is loaded only when it is used, to keep the start quick.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, Option } from "commander";
import { InputError } from "../core/index.ts";
import { formatJson } from "../report/index.ts";
import { EVERY_SETTING, type Setting } from "../settings/index.ts";
import { packageRoot } from "./package-root.ts";
import { complain, print } from "./terminal.ts";

const USAGE_STATUS = 2;

const repeatable = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((value: string, earlier: string[] = []) => [...earlier, value]);

const oneOf = (flags: string, description: string, choices: readonly string[]): Option => {
  const option = new Option(flags, description).choices(choices);
  const check = option.parseArg as (value: string) => string;
  return option.argParser((value: string) => check(value.toLowerCase()));
};

function settingOption(flag: string, { shape, form, help, example, default: usual }: Setting): Option {
  const description = `${help}${example ? `: ${example}` : ""}${usual ? ` (default: ${usual})` : ""}`;
  if (shape !== "one") return repeatable(flag, description);
  const isChoice = typeof form === "object" && "choices" in form;
  return isChoice ? oneOf(flag, description, form.choices) : new Option(flag, description);
}

function withRunSettings(command: Command): Command {
  for (const [, setting] of EVERY_SETTING) {
    const { flag, group = "Run" } = setting;
    if (flag) command.addOption(settingOption(flag, setting).helpGroup(`${group}:`));
  }
  return command;
}

function withOutput(command: Command): Command {
  return command.optionsGroup("Output:").option("--json", "print one JSON document");
}

const STRICT = ["--strict", "exit 1 on a warning too"] as const;
const FORCE = ["--force", "let an output replace a source, project file, scenario or recording"] as const;
const SOURCE =
  "C files, a snippet (- for standard input), a project's folder or zip, a linked .out, or a .yaml scenario";

/** `finish` gets the exit status of the command that ran. */
export function defineProgram(finish: (status: number) => void): Command {
  const { version } = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")) as { version: string };
  const program = new Command("adc2833x")
    .description("Runs F28335 firmware against a cycle-exact model of the TMS320F2833x ADC.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText("after", '\nExample:\n  adc2833x run main.c --in "A0=sine(50Hz,1V,1.5V)" --watch current');

  const run = program.command("run").description("simulate firmware and report what the ADC did");
  withOutput(withRunSettings(run.argument("[source...]", SOURCE)))
    .addOption(oneOf("--format <format>", "gcc prints only the findings, as file:line:col", ["text", "gcc"]))
    .option("--measure", "show each pin's rate, jitter, error and histogram")
    .option(...STRICT)
    .option("--csv <file>", "write a row for each conversion")
    .option("--vcd <file>", "write the waveforms")
    .option("--trace <file>", "write the probes and the watched variables through time, as CSV")
    .option("--trace-step <time>", "the spacing of its rows (default: 1/2000 of the run)")
    .option("--html <file>", "write a self-contained report")
    .option("--patch <file>", "write the proved fixes as a unified diff; the sources stay as they are")
    .option(...FORCE)
    .action(async (sources, flags) => {
      // What follows --binary names the program by itself.
      if (sources.length === 0 && typeof flags.binary !== "string")
        run.error("error: missing required argument 'source'");
      finish(await (await import("./commands/run.ts")).run(sources, flags));
    });

  const decode = program
    .command("decode")
    .description("explain register values copied from a debugger")
    .argument("[values...]", "REGISTER=VALUE, or a file of pasted text; with none, standard input")
    .option("--sysclk <freq>", "SYSCLKOUT (default: 150MHz)");
  withOutput(decode)
    .option(...STRICT)
    .action(async (values, flags) => finish((await import("./commands/decode.ts")).decodeCommand(values, flags)));

  const plan = program
    .command("plan")
    .description("turn a sampling requirement into verified settings and C")
    .addOption(repeatable("--pins <pins...>", "the pins to sample: A0,B0,A3").makeOptionMandatory())
    .requiredOption("--rate <freq>", "samples a second, of each pin")
    .addOption(repeatable("--together <a+b...>", "a pair to sample at one instant: A0+B0"))
    .addOption(repeatable("--source <pin=r[,c]>", "source resistance, and a capacitor at the pin: A3=10k"))
    .addOption(oneOf("--read <way>", "how the results are read (default: isr)", ["isr", "poll", "dma"]))
    .option("--epwm <n>", "the ePWM module that starts the ADC (default: 1)")
    .addOption(oneOf("--count <mode>", "how that module counts (default: up)", ["up", "up-down"]))
    .addOption(oneOf("--at <event>", "where in its count it starts the ADC (default: zero)", ["zero", "period"]))
    .option("--sysclk <freq>", "SYSCLKOUT (default: 150MHz)")
    .option("--crystal <freq>", "OSCCLK (default: 30MHz, or 20MHz where SYSCLKOUT needs it)");
  withOutput(plan)
    .option("--out <file>", "write the C program to a file")
    .option(...FORCE)
    .action(async (flags) => finish((await import("./commands/plan.ts")).planCommand(flags)));

  const test = program
    .command("test")
    .description("check a scenario's expectations, for CI")
    .argument("<scenario...>", ".yaml files, or folders of them");
  withOutput(test)
    .option("--junit <file>", "write JUnit XML")
    .option(...FORCE)
    .action(async (paths, flags) => finish(await (await import("./commands/test.ts")).test(paths, flags)));

  const sweep = program
    .command("sweep")
    .description("repeat a run over many chips or parameter values")
    .argument("<source...>", `${SOURCE}; with --merge, the shards' JSON files`)
    .optionsGroup("Sweep:")
    .option("--chips <n>", "how many chips, with seeds counting up from --seed (default: 100, or 1 with --vary)")
    .addOption(
      repeatable("--vary <name=values>", "what to vary: WINDOW=0,3,7, A0=0..3:0.5, set:pid.kp=1,2 or plant:vin=24,48"),
    )
    .option("--shard <i/n>", "make only this part of the runs")
    .option("--merge", "join the --json outputs of all shards")
    .option("--jobs <n>", "runs at a time (default: one for each core)");
  withOutput(withRunSettings(sweep))
    .option(...STRICT)
    .action(async (sources, flags) => finish(await (await import("./commands/sweep.ts")).sweep(sources, flags)));

  const ui = program
    .command("ui")
    .description("open the workbench in a browser")
    .argument("[source]", "a C file, a project's folder or zip, or a .yaml scenario")
    .option("--port <n>", "the port on 127.0.0.1; 0 for any")
    .option("--no-open", "only print the address");
  withRunSettings(ui).action(async (source, flags) =>
    finish(await (await import("./commands/ui.ts")).uiCommand(source, flags)),
  );
  return program;
}

function describe(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof CommanderError) return error.message.replace(/^error: /, "");
  if (process.env.ADC2833X_DEBUG) throw error;
  return `internal error: ${error}\nThis is a fault in adc2833x. Set ADC2833X_DEBUG=1 to see where.`;
}

/** cmd passes single quotes on, and `"My Project\"` arrives with its last backslash turned into a quote. */
function unquoted(arg: string): string {
  return arg.replace(/^'([^']*)'$/, "$1").replace(/^([^"=]+)"$/, "$1");
}

/** Returns the exit status. No error gets past this as a stack trace. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let status = 0;
  try {
    await defineProgram((finished) => {
      status = finished;
    }).parseAsync(args.map(unquoted), { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError && /help|version/i.test(error.code)) return error.exitCode && USAGE_STATUS;
    const message = describe(error);
    complain(message);
    try {
      if (args.includes("--json")) print(formatJson({ format: 1, error: message }));
    } catch {
      // Standard output is what failed, and the complaint above has said so.
    }
    return USAGE_STATUS;
  }
}
