// The registers at the cursor, field by field, with the line that last wrote each.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Trace } from "../../src/analysis/index.ts";
import { fieldsOf, resultAt, tracedRegisters, wordAt, writeAt } from "../../src/analysis/index.ts";
import { formatHex } from "../../src/core/index.ts";
import { type Field, FRAMES, field, type LocatedRegister, registerAt } from "../../src/registers/index.ts";
import { placeName } from "../names.ts";
import { goToRegisterWrite } from "../state/debugging.ts";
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

interface FieldProps {
  readonly scope: Scope;
  readonly located: LocatedRegister;
  readonly name: string;
  readonly bits: Field;
  onPoint(): void;
}

function FieldCell({ scope, located, name, bits, onPoint }: FieldProps): JSX.Element {
  const { path, address } = located;
  const time = scope.cursor.value;
  const content = contentAt(scope.trace, located, time);
  const whole = name ? `${path}.${name}` : path;
  const write = writeAt(scope.trace, whole, time);
  const known = path.startsWith(ADC) || (write !== undefined && bits.access === "read-write");
  const [line, word] = [write?.place, bits.lsb >> 4];
  const mask = (bits.mask >>> (16 * word)) & 0xffff;
  return (
    <li class={known && bits.isSet(content) ? "set" : undefined} onPointerEnter={onPoint} onFocusIn={onPoint}>
      <span title={bits.meaning}>{name || "all"}</span>
      <small>{bitsOf(bits)}</small>
      <b>{known ? bits.get(content) : "–"}</b>
      {write && !line && <small>start-up</small>}
      {write && line && (
        <button
          type="button"
          class="link"
          aria-label={`Who wrote ${name || path}?`}
          title={`Go to the write at ${placeName(line)}`}
          onClick={() => goToRegisterWrite({ time, address: address + word, mask, line, since: write.since })}
        >
          {line.line > 0 ? `line ${line.line}` : "go there"}
        </button>
      )}
    </li>
  );
}

/** All its fields at once, from the highest bit down. */
function WholeRegister({ scope, located }: { scope: Scope; located: LocatedRegister }): JSX.Element {
  const { path, register } = located;
  const pointed = useSignal<string | undefined>(undefined);
  const content = contentAt(scope.trace, located, scope.cursor.value);
  const named = Object.entries(fieldsOf(register)).sort(([, a], [, b]) => b.lsb - a.lsb);
  const whole = field([16 * register.words - 1, 0], "read-write", register.meaning, register);
  const [name, { meaning } = { meaning: "" }] = named.find(([name]) => name === pointed.value) ?? [];
  const binary = content.toString(2).padStart(16 * register.words, "0");
  const caveat = path.startsWith(ADC) ? "" : "As last written: what the hardware changes here is not shown.";
  return (
    <section class="register scrolls" aria-label={path}>
      <header>
        <b>{path.slice(path.indexOf(".") + 1)}</b>
        <code>{formatHex(content, 4 * register.words)}</code>
        <code class="muted">{binary.replace(/.{4}(?!$)/g, "$& ")}</code>
        <span class="muted" title={register.meaning}>
          {register.meaning}
        </span>
      </header>
      <ul>
        {(named.length > 0 ? named : [["", whole] as const]).map(([name, bits]) => (
          <FieldCell
            key={name}
            {...{ scope, located, name, bits }}
            onPoint={() => {
              pointed.value = name;
            }}
          />
        ))}
      </ul>
      <p class="muted">{name ? `${name}: ${meaning}` : caveat}</p>
    </section>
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
      <WholeRegister key={located.path} scope={scope} located={located} />
    </div>
  );
}
