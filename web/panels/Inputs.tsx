// What is on each pin.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { PINS, restingVolts } from "../../src/core/index.ts";
import type { RecordingChannel } from "../../src/signals/index.ts";
import { formatValue } from "../names.ts";
import { Pin } from "../parts/Pin.tsx";
import { TextField } from "../parts/TextField.tsx";
import { originalOf, problem, scope, trying } from "../state/bench.ts";
import { pickFiles, take } from "../state/exchange.ts";
import { channelsOf, entryOf, recordingIn, setEntry } from "../state/inputs.ts";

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
  if (/\.(csv|tsv|txt|dat|wav|raw)\b/i.test(text)) return RECORDING;
  return Object.keys(SHAPES).find((name) => text.toLowerCase().includes(name.toLowerCase())) ?? "Level";
}

/** Shown for a recording that has more than one. */
function ChannelChooser({ pin, text }: { pin: string; text: string }): JSX.Element | null {
  const channels = useSignal<readonly RecordingChannel[]>([]);
  const played = recordingIn(text);
  useEffect(() => {
    channels.value = [];
    if (played)
      channelsOf(played.file).then((found) => {
        channels.value = found;
      });
  }, [played?.file, played && originalOf(played.file)]);
  if (!played || channels.value.length < 2) return null;
  return (
    <select
      aria-label={`Channel on ${pin}`}
      value={
        channels.value.find(({ channel }) => channel.toLowerCase() === played.channel.toLowerCase())?.channel ?? ""
      }
      onChange={({ currentTarget }) => setEntry("inputs", pin, played.withChannel(currentTarget.value))}
    >
      <option value="" disabled>
        Channel…
      </option>
      {channels.value.map(({ channel, unit }) => (
        <option key={channel} value={channel}>
          {unit === null || unit === "V" ? channel : `${channel} (${unit})`}
        </option>
      ))}
    </select>
  );
}

function PinRow({ channel }: { channel: number }): JSX.Element {
  const pin = PINS[channel];
  const text = entryOf("inputs", pin);
  const level = text === "" ? restingVolts(channel) : Number(LEVEL.exec(text)?.[1]);
  const sensor = scope.value?.run.value.plant?.sensors.find((each) => each.pin === channel);
  const choose = (select: HTMLSelectElement): void => {
    if (select.value !== RECORDING) setEntry("inputs", pin, SHAPES[select.value]);
    else {
      trying(async () => take(await pickFiles(), pin));
      select.value = shapeOf(text);
    }
  };
  const impedance = (
    <TextField
      label={`Source resistance of ${pin}`}
      value={entryOf("impedances", pin)}
      placeholder="ideal"
      invalid={problem.value?.at === `impedances ${pin}`}
      onCommit={(given) => setEntry("impedances", pin, given)}
    />
  );
  if (sensor && text === "")
    return (
      <fieldset class="pin-row" aria-label={pin}>
        <Pin pin={channel} />
        <span class="muted">The plant</span>
        <span>
          {sensor.offset !== 0 && `${formatValue(sensor.offset, "V")} + `}
          {formatValue(sensor.gain, "")} × {sensor.of}
        </span>
        {impedance}
      </fieldset>
    );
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
        <ChannelChooser pin={pin} text={text} />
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
      {impedance}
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
    </div>
  );
}
