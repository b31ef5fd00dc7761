// What is on each pin, and which chip it is.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { PINS, restingVolts } from "../../src/core/index.ts";
import { SETTINGS, spelling } from "../../src/settings/index.ts";
import { Pin } from "../parts/Pin.tsx";
import { TextField } from "../parts/TextField.tsx";
import { change, problem, scope, trying, workspace } from "../state/bench.ts";
import { chosenFiles, take } from "../state/exchange.ts";
import { SettingControls } from "./SettingControl.tsx";

const SHAPES: Readonly<Record<string, string>> = {
  Level: "1.5V",
  Sine: "sine(1kHz, 1V, 1.5V)",
  Square: "square(1kHz, 1V, 1.5V)",
  Triangle: "triangle(1kHz, 1V, 1.5V)",
  Ramp: "ramp(0V, 3V, 30ms)",
  Step: "step(1V, 2V, 15ms)",
  Noise: "1.5V + noise(5mV)",
  Open: "open",
};
const RECORDING = "Recording";
const LEVEL = /^(-?[\d.]+)\s*V?$/i;

function shapeOf(text: string): string {
  if (/\.(csv|tsv|txt|dat|wav)\b/i.test(text)) return RECORDING;
  return Object.keys(SHAPES).find((name) => text.toLowerCase().includes(name.toLowerCase())) ?? "Level";
}

function setEntry(setting: "inputs" | "impedances", pin: string, text: string, afterMs: number = 0): void {
  const others = Object.entries(workspace.value.settings[setting] ?? {}).filter(
    ([name]) => spelling(SETTINGS[setting], name) !== pin,
  );
  change({ [setting]: Object.fromEntries(text === "" ? others : [...others, [pin, text]]) }, {}, afterMs);
}

function entryOf(setting: "inputs" | "impedances", pin: string): string {
  return String(
    Object.entries(workspace.value.settings[setting] ?? {}).find(
      ([name]) => spelling(SETTINGS[setting], name) === pin,
    )?.[1] ?? "",
  );
}

function PinRow({ channel }: { channel: number }): JSX.Element {
  const pin = PINS[channel];
  const text = entryOf("inputs", pin);
  const level = text === "" ? restingVolts(channel) : Number(LEVEL.exec(text)?.[1]);
  const choose = (select: HTMLSelectElement): void => {
    if (select.value !== RECORDING) setEntry("inputs", pin, SHAPES[select.value]);
    else {
      const picker = Object.assign(document.createElement("input"), { type: "file" });
      picker.onchange = () => trying(() => take(chosenFiles(picker.files), pin));
      picker.click();
      select.value = shapeOf(text);
    }
  };
  return (
    <fieldset class="pin-row" aria-label={pin} data-pin={pin}>
      <Pin pin={channel} />
      <select
        aria-label={`Kind of signal on ${pin}`}
        value={shapeOf(text)}
        onChange={(event) => choose(event.currentTarget)}
      >
        {[...Object.keys(SHAPES), RECORDING].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <div class="signal">
        <TextField
          label={`Signal on ${pin}`}
          value={text}
          placeholder={`${restingVolts(channel)}V`}
          invalid={problem.value?.at === `inputs ${pin}`}
          onCommit={(given) => setEntry("inputs", pin, given)}
        />
        {!Number.isNaN(level) && (
          <input
            type="range"
            min={0}
            max={3}
            step={0.01}
            value={level}
            aria-label={`Level on ${pin}`}
            onInput={(event) => setEntry("inputs", pin, `${event.currentTarget.value}V`, 30)}
          />
        )}
      </div>
      <TextField
        label={`Source resistance of ${pin}`}
        value={entryOf("impedances", pin)}
        placeholder="ideal"
        invalid={problem.value?.at === `impedances ${pin}`}
        onCommit={(given) => setEntry("impedances", pin, given)}
      />
    </fieldset>
  );
}

export function Inputs(): JSX.Element {
  const showAll = useSignal(false);
  const converted = scope.value?.run.value.report.pins.map(({ pin }) => pin) ?? [];
  const inUse = [...PINS.keys()].filter(
    (n) => converted.includes(PINS[n]) || entryOf("inputs", PINS[n]) || entryOf("impedances", PINS[n]),
  );
  return (
    <div class="scrolls form">
      <SettingControls control="prominent" />
      <div class="pin-row pin-heads" aria-hidden="true">
        <span>Pin</span>
        <span>Kind</span>
        <span>Signal</span>
        <span>Source R,C</span>
      </div>
      {(showAll.value || inUse.length === 0 ? [...PINS.keys()] : inUse).map((channel) => (
        <PinRow key={channel} channel={channel} />
      ))}
      <label>
        <input
          type="checkbox"
          checked={showAll.value}
          onChange={(event) => {
            showAll.value = event.currentTarget.checked;
          }}
        />
        Show the pins that are not converted
      </label>
      <p class="footnote">Drop a CSV or WAV file on a pin's row to play it there. Signals can be added with +.</p>
      <details>
        <summary>More settings</summary>
        <SettingControls />
        <p class="footnote">They are written as on the command line, one entry to a line.</p>
      </details>
    </div>
  );
}
