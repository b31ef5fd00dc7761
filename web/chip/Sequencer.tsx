// The sequencer at the cursor: which pin each state takes, and which register its result goes to.

import type { JSX } from "preact";
import { PINS } from "../../src/core/index.ts";
import { hueOfPin } from "../drawing/palette.ts";
import { stateName } from "../names.ts";
import { hueStyle, Pin } from "../parts/Pin.tsx";
import type { Scope } from "../timeline/scope.ts";
import { type State, sequencerAt } from "./sequencer-state.ts";

function StateCell({ state, number }: { state: State; number: number }): JSX.Element {
  const { pins, registers, used, pointedAt, stage } = state;
  const route = pins.map((pin, i) => `${PINS[pin]} to ADCRESULT${registers[i]}`).join(", ");
  return (
    <li
      class={`cell ${used ? "" : "unused"} ${stage ?? ""}`}
      style={hueStyle(hueOfPin(pins[0]))}
      aria-current={pointedAt}
      title={`${stateName(number)}: ${route}`}
    >
      <small>{stateName(number)}</small>
      <b>{pins.map((pin) => PINS[pin]).join(" ")}</b>
      <small class="stage">{stage === "converting" ? "convert" : stage && "sample"}</small>
    </li>
  );
}

function Routes({ states }: { states: readonly State[] }): JSX.Element {
  return (
    <svg class="routes" viewBox="0 0 16 1" preserveAspectRatio="none" aria-hidden="true">
      {states.flatMap(({ used, stage, pins, registers }, number) =>
        (used ? registers : []).map((register, half) => (
          <path
            key={`${number} ${register}`}
            class={stage}
            style={hueStyle(hueOfPin(pins[half]))}
            d={`M${number + 0.5} 0C${number + 0.5} 0.7 ${register + 0.5} 0.3 ${register + 0.5} 1`}
          />
        )),
      )}
    </svg>
  );
}

export function Sequencer({ scope }: { scope: Scope }): JSX.Element {
  const { banks, results } = sequencerAt(scope.trace, scope.cursor.value);
  const states = banks.flatMap((bank) => bank.states);
  const filled = new Set(states.flatMap((state) => (state.used ? state.registers : [])));
  const newest = Math.max(...results.map((result) => result?.stored ?? -1));
  return (
    <div class="sequencer">
      <div class="banks">
        {banks.map(({ name, summary }) => (
          <p key={name}>
            <b>{name}</b> <span class="muted">{summary}</span>
          </p>
        ))}
      </div>
      <ol aria-label="States">
        {states.map((state, number) => (
          <StateCell key={stateName(number)} state={state} number={number} />
        ))}
      </ol>
      <Routes states={states} />
      <ol aria-label="Result registers">
        {[...results.entries()].map(([register, result]) => (
          <li
            key={register}
            class={`cell ${filled.has(register) ? "" : "unused"} ${result?.stored === newest ? "newest" : ""}`}
            title={`ADCRESULT${register}`}
          >
            <small>R{register}</small>
            <b>{result?.code ?? "–"}</b>
            <small>{result && <Pin pin={result.pin} />}</small>
          </li>
        ))}
      </ol>
    </div>
  );
}
