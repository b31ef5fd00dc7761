// The planner as a form.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { formatQuantity, PINS } from "../../src/core/index.ts";
import type { ImpossiblePlan, PlanRequest, WayOfReading } from "../../src/plan/index.ts";
import { TextField } from "../parts/TextField.tsx";
import { message } from "../state/bench.ts";
import { engine } from "../state/engine.ts";
import { openOwn } from "../state/exchange.ts";

const MODULATOR = [
  { key: "epwm", label: "Started by", choices: Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [n, `ePWM${n}`])) },
  { key: "count", label: "Which counts", choices: { up: "Up", "up-down": "Up and down" } },
  { key: "at", label: "At", choices: { zero: "Zero", period: "Period" } },
] as const;

const request = signal<PlanRequest>({ pins: ["A0", "B0"], rate: "20kHz", read: "isr" });
const refusal = signal<Pick<ImpossiblePlan, "limit" | "nearest"> | undefined>(undefined);
const planning = signal(false);

function amend(changes: Partial<PlanRequest>): void {
  const next = { ...request.value, ...changes };
  const impedances = Object.entries(next.impedances ?? {}).filter(
    ([pin, text]) => next.pins.includes(pin) && text !== "",
  );
  const together = next.together?.filter((pair) => pair.split("+").every((pin) => next.pins.includes(pin)));
  request.value = { ...next, together, impedances: Object.fromEntries(impedances) };
}

function toggled(list: readonly string[] = [], item: string): string[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

async function writeCode(onDone: () => void): Promise<void> {
  planning.value = true;
  try {
    const plan = await engine.plan(request.value);
    refusal.value = plan.possible ? undefined : plan;
    if (!plan.possible) return;
    const settings = {
      sources: ["main.c"],
      crystal: plan.crystal,
      impedances: request.value.impedances,
      duration: Math.min(Math.max(0.002, 100 / plan.rate), 100),
    };
    const rate = formatQuantity(plan.rate, "Hz");
    openOwn({
      format: 1,
      title: `${request.value.pins.join(", ")} at ${rate}`,
      cwd: "/",
      files: { "main.c": plan.code },
      settings,
    });
    message.value = `Proved by a run: ${rate} for each pin, and ${formatQuantity(plan.latency, "s")} from the trigger to the last read.`;
    onDone();
  } catch (error) {
    refusal.value = { limit: (error as Error).message, nearest: [] };
  } finally {
    planning.value = false;
  }
}

function Choices({
  legend,
  all,
  chosen,
  onToggle,
}: {
  legend: string;
  all: readonly string[];
  chosen?: readonly string[];
  onToggle(item: string): void;
}): JSX.Element {
  return (
    <fieldset class="choices">
      <legend>{legend}</legend>
      {all.map((item) => (
        <label key={item}>
          <input type="checkbox" checked={chosen?.includes(item) ?? false} onChange={() => onToggle(item)} />
          {item}
        </label>
      ))}
    </fieldset>
  );
}

export function Planner({ onDone }: { onDone(): void }): JSX.Element {
  const { pins, rate, together, impedances = {}, read, sysclk = "" } = request.value;
  const pairs = PINS.slice(0, 8)
    .map((pin) => `${pin}+B${pin[1]}`)
    .filter((pair) => pair.split("+").every((pin) => pins.includes(pin)));
  const submit = (event: Event): void => {
    event.preventDefault();
    writeCode(onDone);
  };
  return (
    <form class="scrolls form" onSubmit={submit}>
      <Choices
        legend="Pins to sample"
        all={PINS}
        chosen={pins}
        onToggle={(pin) => amend({ pins: toggled(pins, pin) })}
      />
      {pairs.length > 0 && (
        <Choices
          legend="At one instant"
          all={pairs}
          chosen={together}
          onToggle={(pair) => amend({ together: toggled(together, pair) })}
        />
      )}
      <div class="field-row">
        <div class="field">
          <span>Rate of each pin</span>
          <TextField label="Rate of each pin" value={String(rate)} onCommit={(text) => amend({ rate: text })} />
        </div>
        <label class="field">
          <span>Read by</span>
          <select value={read} onChange={(event) => amend({ read: event.currentTarget.value as WayOfReading })}>
            <option value="isr">Interrupt</option>
            <option value="poll">Polling</option>
            <option value="dma">DMA</option>
          </select>
        </label>
        <div class="field">
          <span>SYSCLKOUT</span>
          <TextField
            label="SYSCLKOUT"
            value={String(sysclk)}
            placeholder="150MHz"
            onCommit={(text) => amend({ sysclk: text || undefined })}
          />
        </div>
      </div>
      <div class="field-row">
        {MODULATOR.map(({ key, label, choices }) => (
          <label class="field" key={key}>
            <span>{label}</span>
            <select
              value={String(request.value[key] ?? "")}
              onChange={(event) => amend({ [key]: event.currentTarget.value || undefined })}
            >
              <option value="">Any</option>
              {Object.entries(choices).map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </select>
          </label>
        ))}
      </div>
      <div class="field-row">
        {pins.map((pin) => (
          <div class="field" key={pin}>
            <span>Source of {pin}</span>
            <TextField
              label={`Source of ${pin}`}
              value={String(impedances[pin] ?? "")}
              placeholder="ideal, or 10k"
              onCommit={(text) => amend({ impedances: { ...impedances, [pin]: text } })}
            />
          </div>
        ))}
      </div>
      <div>
        <button type="submit" class="primary" disabled={planning.value}>
          {planning.value ? "Planning…" : "Write the code"}
        </button>
      </div>
      {refusal.value && (
        <div class="refusal" role="alert">
          <p>{refusal.value.limit}</p>
          {refusal.value.nearest.map((alternative) => (
            <button
              key={alternative.command}
              type="submit"
              onClick={() => {
                request.value = alternative.request;
              }}
            >
              Take {alternative.change}
            </button>
          ))}
        </div>
      )}
    </form>
  );
}
