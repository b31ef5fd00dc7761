import { formatHex, formatQuantity, seconds } from "../core/index.ts";
import {
  findingSections,
  labelled,
  labelledProse,
  type Style,
  sections,
  settingsLines,
  stateName,
  table,
} from "../report/index.ts";
import type { Decoded, DecodedSequencer } from "./decode.ts";

function sequencerLines(
  { sequencer, triggers, duration, rate, states }: DecodedSequencer,
  { adc }: Decoded,
  style: Style,
): string[] {
  const pace = `${adc.continuous ? "repeats" : "keeps up with triggers"} at ${formatQuantity(rate, "Hz")}`;
  const rows = states.map(({ state, pin, register, delay, stored }) => [
    stateName(state),
    pin,
    `ADCRESULT${register}`,
    seconds(delay),
    seconds(stored),
  ]);
  return [
    ...labelled(
      adc.cascaded ? "SEQ" : `SEQ${sequencer}`,
      [`started by ${triggers.join(" or ")}; takes ${seconds(duration)}, and ${pace}`],
      style,
    ),
    ...table(["State", "Pin", "Register", ">Sampled", ">Stored"], rows, style),
  ];
}

export function formatDecoded(decoded: Decoded, style: Style, withFindings: boolean = true): string {
  const { registers, assumed, sequencers, results, notes, findings } = decoded;
  const fieldLines = registers.flatMap(({ name, value, fields }) => [
    style.bold(`${name} = ${formatHex(value)}`),
    ...fields.toReversed().map(({ name, value, meaning, given }) => {
      const line = `  ${name.padEnd(15)}${String(value).padStart(4)}  ${meaning}`;
      return given ? line : style.dim(`${line} (not given, so as after reset)`);
    }),
  ]);
  const resets = assumed.map((name) => (name === "HISPCP" ? "HISPCP (1)" : name));
  const assumption = resets.length > 0 ? [`Not given, so at their reset values: ${resets.join(", ")}.`] : [];
  return sections(
    fieldLines,
    settingsLines(decoded, style),
    ...sequencers.map((each) => sequencerLines(each, decoded, style)),
    table(
      ["Register", "Pin", ">Code", ">Volts"],
      results.map(({ register, pin, code, volts }) => [
        `ADCRESULT${register}`,
        pin ?? "-",
        `${code}`,
        `${volts.toFixed(3)} V`,
      ]),
      style,
    ),
    labelledProse("Notes", [...assumption, ...notes], style),
    ...(withFindings ? findingSections(findings, style) : []),
  );
}
