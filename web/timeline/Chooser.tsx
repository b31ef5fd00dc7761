// The menu that says which lanes and curves are shown.

import type { ComponentChildren, JSX } from "preact";
import { Menu } from "../parts/Menu.tsx";
import type { Layout } from "./arrangement.ts";
import { FAMILIES } from "./curves.ts";
import type { Scope } from "./scope.ts";

const LAYOUTS: Readonly<Record<Layout, string>> = { Stacked: "Stack all", Overlaid: "Overlay all" };

function Choices({
  scope,
  legend,
  entries,
}: {
  scope: Scope;
  legend: string;
  entries: string[][];
}): JSX.Element | null {
  if (entries.length === 0) return null;
  return (
    <fieldset>
      <legend>{legend}</legend>
      {entries.map(([key, name]) => (
        <label key={key}>
          <input
            type="checkbox"
            checked={scope.shows(key)}
            onChange={(event) => scope.choose(key, event.currentTarget.checked)}
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

/** `children` are controls for adding a curve, which takes another run. */
export function Chooser({ scope, children }: { scope: Scope; children?: ComponentChildren }): JSX.Element {
  const curves = scope.curves.value;
  const groups = [...new Set(scope.chipLanes.value.map(({ group }) => group))].map((group) => [group, group]);
  return (
    <Menu label="Traces">
      <div class="chooser">
        {children}
        {FAMILIES.map((family) => (
          <Choices
            key={family}
            scope={scope}
            legend={family}
            entries={curves.filter((curve) => curve.family === family).map(({ id, name }) => [id, name])}
          />
        ))}
        <Choices scope={scope} legend="Chip" entries={groups} />
        <p>
          {Object.entries(LAYOUTS).map(([layout, label]) => (
            <button key={layout} type="button" onClick={() => scope.arrangement.layOut(curves, layout as Layout)}>
              {label}
            </button>
          ))}
        </p>
      </div>
    </Menu>
  );
}
