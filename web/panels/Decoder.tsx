// `decode` as a place to paste.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { formatHex } from "../../src/core/index.ts";
import type { Decoded } from "../../src/decode/index.ts";
import { TextField } from "../parts/TextField.tsx";
import { engine } from "../state/engine.ts";
import { Findings } from "../views/Findings.tsx";

const EXAMPLE = "HISPCP = 3\nADCTRL1 = 0x0F10\nADCTRL3 = 0x00E2";

const given = signal({ pasted: "", sysclk: "" });
const answer = signal<Awaited<ReturnType<typeof engine.decodePasted>> | Error | undefined>(undefined);

async function amend(changes: Partial<typeof given.value>): Promise<void> {
  given.value = { ...given.value, ...changes };
  const { pasted, sysclk } = given.value;
  answer.value =
    pasted.trim() === ""
      ? undefined
      : await engine.decodePasted(pasted, sysclk || "150MHz").catch((error: Error) => error);
}

function RegisterRows({ name, value, fields }: Decoded["registers"][number]): JSX.Element {
  return (
    <tbody>
      <tr>
        <th colSpan={3} scope="rowgroup">
          {name} = {formatHex(value)}
        </th>
      </tr>
      {fields.toReversed().map((field) => (
        <tr key={field.name}>
          <td>{field.name}</td>
          <td class="number">{field.value}</td>
          <td class="muted">{field.given ? field.meaning : `${field.meaning} (not given, so as after reset)`}</td>
        </tr>
      ))}
    </tbody>
  );
}

export function Decoder(): JSX.Element {
  const result = answer.value;
  return (
    <div class="scrolls form">
      <div class="paste">
        <label class="field">
          <span>Registers, as copied from the debugger</span>
          <textarea
            rows={5}
            spellcheck={false}
            placeholder={EXAMPLE}
            value={given.value.pasted}
            onInput={(event) => amend({ pasted: event.currentTarget.value })}
          />
        </label>
        <div class="field">
          <span>SYSCLKOUT</span>
          <TextField
            label="SYSCLKOUT"
            value={given.value.sysclk}
            placeholder="150MHz"
            onCommit={(sysclk) => amend({ sysclk })}
          />
        </div>
      </div>
      {result instanceof Error && (
        <p class="refusal" role="alert">
          {result.message}
        </p>
      )}
      {result && !(result instanceof Error) && (
        <section class="decoded" aria-label="What the registers mean">
          <Findings findings={result.findings} />
          <pre>
            {[...result.text.split("\n").entries()].map(([number, line]) => (
              <span key={number} class="decoded-line">
                {line || " "}
              </span>
            ))}
          </pre>
          <table aria-label="Fields">
            {result.registers.map((register) => (
              <RegisterRows key={register.name} {...register} />
            ))}
          </table>
        </section>
      )}
    </div>
  );
}
