// The registers at the cursor, field by field, with the line that last wrote each.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Trace } from "../../src/analysis/index.ts";
import { fieldsOf, resultAt, tracedRegisters, wordAt, writerAt } from "../../src/analysis/index.ts";
import { formatHex } from "../../src/core/index.ts";
import { type Field, FRAMES, field, type LocatedRegister, registerAt } from "../../src/registers/index.ts";
import { PlaceLink } from "../parts/PlaceLink.tsx";
import type { Scope } from "../timeline/scope.ts";

const ADC = "AdcRegs";

function contentAt(trace: Trace, { path, address, register }: LocatedRegister, time: number): number {
  const [, result] = /ADCRESULT(\d+)$/.exec(path) ?? [];
  if (result) return (resultAt(trace, Number(result), time)?.code ?? 0) << 4;
  return wordAt(trace, address, time) + (register.words === 2 ? 0x10000 * wordAt(trace, address + 1, time) : 0);
}

/** The result registers go last, since there are so many. */
function listOf(trace: Trace, frame: string): LocatedRegister[] {
  const adc = Object.values(FRAMES.AdcRegs.block.members).map(({ offset }) => FRAMES.AdcRegs.base + offset);
  const addresses = frame === ADC ? adc : [...(tracedRegisters(trace).get(frame) ?? [])];
  const registers = addresses.flatMap((address) => registerAt(address) ?? []);
  return registers.sort((a, b) => Number(a.path.includes("RESULT")) - Number(b.path.includes("RESULT")));
}

function bitsOf({ lsb, width }: Field): string {
  return width === 1 ? String(lsb) : `${lsb + width - 1}:${lsb}`;
}

function Fields({ scope, located }: { scope: Scope; located: LocatedRegister }): JSX.Element {
  const { path, register } = located;
  const time = scope.cursor.value;
  const content = contentAt(scope.trace, located, time);
  const named = Object.entries(fieldsOf(register)).sort(([, a], [, b]) => b.lsb - a.lsb);
  const whole = field([16 * register.words - 1, 0], "read-write", register.meaning, register);
  const isAdc = path.startsWith(ADC);
  return (
    <table class="fields">
      <thead>
        <tr>
          <th class="number">Bits</th>
          <th>Field</th>
          <th class="number">Value</th>
          <th>Written by</th>
          <th>Meaning</th>
        </tr>
      </thead>
      <tbody>
        {(named.length > 0 ? named : [["", whole] as const]).map(([name, bits]) => {
          const writer = writerAt(scope.trace, name ? `${path}.${name}` : path, time);
          const known = isAdc || (writer !== undefined && bits.access === "read-write");
          return (
            <tr key={name} class={known && bits.isSet(content) ? "set" : undefined}>
              <td class="number muted">{bitsOf(bits)}</td>
              <th scope="row">{name || "all"}</th>
              <td class="number">{known ? bits.get(content) : "–"}</td>
              <td>
                {writer === "outside" ? <span class="muted">start-up</span> : writer && <PlaceLink {...writer} />}
              </td>
              <td class="meaning">{bits.meaning}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Registers({ scope }: { scope: Scope }): JSX.Element {
  const chosenFrame = useSignal(ADC);
  const chosenPath = useSignal("");
  const frames = [...new Set([ADC, ...tracedRegisters(scope.trace).keys()])];
  const frame = frames.includes(chosenFrame.value) ? chosenFrame.value : ADC;
  const registers = listOf(scope.trace, frame);
  const located = registers.find(({ path }) => path === chosenPath.value) ?? registers[0];
  return (
    <div class="registers">
      <div class="register-list">
        <select
          aria-label="Peripheral"
          value={frame}
          onChange={(event) => {
            chosenFrame.value = event.currentTarget.value;
          }}
        >
          {frames.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <fieldset aria-label="Register">
          {registers.map((each) => (
            <label key={each.path} title={each.register.meaning}>
              <input
                type="radio"
                name="register"
                checked={each === located}
                onChange={() => {
                  chosenPath.value = each.path;
                }}
              />
              <span>{each.path.slice(frame.length + 1)}</span>
              <span>{formatHex(contentAt(scope.trace, each, scope.cursor.value), 4 * each.register.words)}</span>
            </label>
          ))}
        </fieldset>
      </div>
      <div class="scrolls">
        <Fields scope={scope} located={located} />
        {frame !== ADC && <p class="footnote">As last written. What the hardware changes here is not shown.</p>}
      </div>
    </div>
  );
}
