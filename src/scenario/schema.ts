// The scenario file. The descriptions reach editors through the JSON Schema.

import * as z from "zod";
import { STOP_REASONS } from "../report/index.ts";

export const SCENARIO_FORMAT = 1;

const quantity = z.union([z.number(), z.string()], { error: "expected a number, or a quantity such as 20ms" });
const texts = z.union([z.string(), z.array(z.string())], { error: "expected a name or a list of names" });
const byName = <T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> => z.record(z.string(), value);

const limits = z.strictObject({
  value: quantity.optional(),
  tolerance: quantity.optional().describe("Around value: an amount, or a percentage such as 1%"),
  min: quantity.optional(),
  max: quantity.optional(),
});

const bound = z
  .union([quantity, limits], { error: "expected a value, or { value, tolerance }, or { min, max }" })
  .meta({ id: "bound", description: "A value, or { value, tolerance }, or { min, max }" });

const build = z.strictObject({
  include: texts.optional().describe("Include folders, as -I"),
  define: texts.optional().describe("NAME or NAME=VALUE, as -D"),
  exclude: texts.optional().describe("Globs of sources to leave out"),
  config: z.string().optional().describe("The project's build configuration"),
  main: z.string().optional().describe("The file whose main runs"),
  call: texts.optional().describe("The functions that a snippet calls"),
});

const board = z.strictObject({
  crystal: quantity.optional().describe("OSCCLK; 30MHz unless given"),
  chip: z.enum(["ideal", "typical", "worst"]).optional(),
  seed: z.int().nonnegative().optional(),
  source: byName(quantity).optional().describe("By pin: R or R,C"),
  analog: byName(quantity).optional().describe("Single converter errors, temperature, ADCLO and ADCREFIN"),
});

const action = z.strictObject({
  at: quantity.optional().describe("From entry to main; 0 unless given"),
  set: byName(quantity).optional().describe("Variables to write, as a debugger would"),
  gpio: byName(quantity).optional().describe("By GPIO number: 0, 1 or a signal"),
});

const pin = z.strictObject({
  rate: bound.optional().describe("Samples a second"),
  count: bound.optional(),
});

const register = z.strictObject({
  pin: z.string().optional().describe("The only pin that lands in it"),
  range: z.tuple([z.number(), z.number()]).optional().describe("The lowest and highest code allowed"),
  mean: bound.optional(),
  last: bound.optional(),
  count: bound.optional(),
  delay: bound.optional().describe("From the trigger to the sampling instant"),
});

const handler = z.strictObject({
  load: bound.optional().describe("Its estimated share of the CPU, such as { max: 30% }"),
  count: bound.optional(),
  longest: bound.optional().describe("Its longest pass, estimated"),
});

const expectations = z.strictObject({
  stop: z.enum(STOP_REASONS).optional(),
  findings: texts.optional().describe("none, or exactly the codes of the errors and warnings"),
  adcclk: bound.optional(),
  conversions: bound.optional(),
  pins: byName(pin).optional(),
  registers: byName(register).optional().describe("By number, or as ADCRESULTn"),
  variables: byName(bound).optional().describe("By name or path, such as pid.out or samples[3], at the stop"),
  handlers: byName(handler).optional().describe("By function or vector name"),
  output: z.string().optional().describe("Text that the printf or SCI output contains"),
});

export const scenarioSchema = z
  .strictObject({
    format: z.literal(SCENARIO_FORMAT).optional().describe("The version of this file format; 1 unless given"),
    name: z.string().optional(),
    sources: texts.optional().describe("C files or a project, relative to this file"),
    files: byName(z.string()).optional().describe("Files held in the scenario itself, by name"),
    build: build.optional(),
    inputs: byName(quantity).optional().describe("By pin: a level, a generator or a recording"),
    board: board.optional(),
    for: quantity.optional().describe("Simulated time from the first conversion; 20ms unless given"),
    wait: quantity.optional().describe("How long to wait for a first conversion; 5s unless given"),
    watch: texts.optional(),
    spectrum: texts.optional().describe("Pins to take a spectrum of"),
    ignore: texts.optional().describe("Finding codes to leave out"),
    actions: z.array(action).optional(),
    expect: expectations.optional(),
  })
  .meta({ title: "adc2833x scenario" });

export type ScenarioFile = z.infer<typeof scenarioSchema>;
export type Expectations = z.infer<typeof expectations>;
export type Bound = z.infer<typeof bound>;

/** The content of `scenario.schema.json`. */
export function scenarioJsonSchema(): object {
  return z.toJSONSchema(scenarioSchema);
}
