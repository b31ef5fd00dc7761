// Asks the run for one more trace.

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { commaList } from "../../src/settings/index.ts";
import { IconButton } from "../parts/Icon.tsx";
import { outcome } from "../state/bench.ts";
import { isTraced, toggleTrace } from "../state/traces.ts";

export function TraceAdder(): JSX.Element {
  const list = useId();
  const { traceable = [], untraced = [], plant } = outcome.value ?? {};
  const add = (event: SubmitEvent): void => {
    event.preventDefault();
    const input = (event.currentTarget as HTMLFormElement).elements[0] as HTMLInputElement;
    for (const name of commaList([input.value])) if (!isTraced(name)) toggleTrace(name);
    input.value = "";
  };
  return (
    <form class="adder" onSubmit={add}>
      <input
        type="text"
        list={list}
        spellcheck={false}
        aria-label="Add a trace"
        placeholder={`Add a trace: ${plant ? "v(out), i(L1)" : "speed"}, pid.out, samples[3]`}
      />
      <button type="submit" class="stays">
        Add
      </button>
      <datalist id={list}>
        {traceable.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      {untraced
        .filter(({ entry }) => isTraced(entry))
        .map(({ entry, problem }) => (
          <p key={entry} role="alert" class="stays">
            <span>
              <b>{entry}</b>: {problem}
            </span>
            <IconButton icon="close" label={`Remove ${entry}`} onClick={() => toggleTrace(entry)} />
          </p>
        ))}
    </form>
  );
}
