// The scenario file. The descriptions reach editors through the JSON Schema.

import * as z from "zod";
import { STOP_REASONS } from "../report/index.ts";
import { ACTION_KEYS, byName, oneOrMore, quantity, SETTING_KEYS } from "./settings.ts";

export const SCENARIO_FORMAT = 1;

const limits = z.strictObject({
  value: quantity.optional(),
  tolerance: quantity.optional().describe("Around value: an amount, or a percentage such as 1%"),
  min: quantity.optional(),
  max: quantity.optional(),
});

const bound = z
  .union([quantity, limits], { error: "expected a value, or { value, tolerance }, or { min, max }" })
  .meta({ id: "bound", description: "A value, or { value, tolerance }, or { min, max }" });

const action = z.strictObject({
  at: quantity.optional().describe("From entry to main; 0 unless given"),
  ...ACTION_KEYS,
});

const pin = z.strictObject({
  afterEdge: bound.optional().describe("The shortest time from an ePWM edge to a sample"),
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

const pwm = z.strictObject({
  frequency: bound.optional(),
  duty: bound.optional().describe("In every period"),
  mean: bound.optional().describe("The mean duty"),
  last: bound.optional().describe("The duty in the last whole period"),
  deadTime: bound.optional(),
  trips: bound.optional(),
});

const serial = z.strictObject({
  baud: bound.optional().describe("Such as { value: 9600, tolerance: 1% }"),
  sent: z.string().optional().describe("All that it sent, with C escapes"),
  contains: z.string().optional().describe("A part of what it sent"),
  received: bound.optional().describe("Bytes"),
  lost: bound.optional().describe("Bytes overwritten unread"),
});

const spiWords = z
  .array(z.int().min(0).max(0xffff))
  .min(1)
  .max(64)
  .optional()
  .describe("The first words, right-justified");
const spi = z.strictObject({ rate: bound.optional(), words: bound.optional(), sent: spiWords, received: spiWords });

const bounds = <Key extends string>(...keys: Key[]) =>
  z.strictObject(
    Object.fromEntries(keys.map((key) => [key, bound.optional()])) as Record<Key, z.ZodOptional<typeof bound>>,
  );

const span = z.strictObject({
  of: z.string(),
  from: quantity.optional().describe("From entry to main; 0 unless given"),
  to: quantity.optional().describe("The stop unless given"),
  min: bound.optional(),
  mean: bound.optional(),
  max: bound.optional(),
  rms: bound.optional(),
  last: bound.optional(),
  ripple: bound.optional().describe("The maximum less the minimum"),
});

const expectations = z.strictObject({
  stop: z.enum(STOP_REASONS).optional(),
  findings: oneOrMore(z.string()).optional().describe("none, or exactly the codes of the errors and warnings"),
  adcclk: bound.optional(),
  conversions: bound.optional(),
  pins: byName(pin).optional(),
  registers: byName(register).optional().describe("By number, or as ADCRESULTn"),
  pwm: byName(pwm).optional().describe("By output, such as ePWM1A"),
  variables: byName(bound).optional().describe("By name or path, such as pid.out or samples[3], at the stop"),
  over: z.array(span).optional().describe("A variable through time"),
  plant: z.array(span).optional().describe("A quantity of the plant through time, such as v(out)"),
  handlers: byName(handler).optional().describe("By function or vector name"),
  serial: byName(serial).optional().describe("By port: A, B or C"),
  spi: spi.optional(),
  ecap: byName(bounds("events", "frequency", "duty", "CAP1", "CAP2", "CAP3", "CAP4"))
    .optional()
    .describe("By number"),
  eqep: byName(bounds("position", "moved", "indexes"))
    .optional()
    .describe("By number"),
  output: z.string().optional().describe("Text that the printf or SCI output contains"),
});

export const scenarioSchema = z
  .strictObject({
    format: z.literal(SCENARIO_FORMAT).optional().describe("The version of this file format; 1 unless given"),
    name: z.string().optional(),
    ...SETTING_KEYS,
    files: byName(z.string()).optional().describe("Files held in the scenario itself, by name"),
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
