// The names beside the lanes. A curve's shows its value at the cursor, and opens its settings.

import type { JSX } from "preact";
import { formatValue } from "../names.ts";
import { Menu } from "../parts/Menu.tsx";
import { hueStyle } from "../parts/Pin.tsx";
import { TextField } from "../parts/TextField.tsx";
import { MOST_LISTED } from "./curve-lanes.ts";
import type { Curve } from "./curves.ts";
import type { PlacedLane } from "./picture.ts";
import type { Scope } from "./scope.ts";

function CurveSettings({ scope, curve }: { scope: Scope; curve: Curve }): JSX.Element {
  const { arrangement } = scope;
  const { lane, unit, scale } = arrangement.lookOf(curve);
  const others = scope.lanes.value.flatMap(({ group, curves = [] }) => {
    const names = curves.filter((other) => other !== curve).map(({ name }) => name);
    return names.length > 0 ? [{ group, label: names.join(", ") }] : [];
  });
  const limit = (end: "from" | "to", label: string): JSX.Element => (
    <div class="field">
      <span>{label}</span>
      <TextField
        label={`${label} of ${curve.name}`}
        value={scale[end] === undefined ? "" : String(Number(scale[end].toPrecision(6)))}
        placeholder="fit"
        onCommit={(text) => {
          const value = Number.parseFloat(text.replace(",", "."));
          arrangement.change(curve, { scale: { ...scale, [end]: Number.isFinite(value) ? value : undefined } });
        }}
      />
    </div>
  );
  return (
    <>
      <div class="curve-settings">
        {limit("from", "Bottom")}
        {limit("to", "Top")}
        <div class="field" title="Overlaid traces with the same unit share a scale">
          <span>Unit</span>
          <TextField
            label={`Unit of ${curve.name}`}
            value={unit}
            onCommit={(text) => arrangement.change(curve, { unit: text })}
          />
        </div>
        <label class="field">
          <span>Overlay on</span>
          <select
            value={others.some(({ group }) => group === lane) ? lane : ""}
            onChange={({ currentTarget: { value } }) =>
              value === "" ? arrangement.separate(curve) : arrangement.change(curve, { lane: value })
            }
          >
            <option value="">Nothing: a lane of its own</option>
            {others.map(({ group, label }) => (
              <option key={group} value={group}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </div>
      <button type="button" onClick={() => scope.fill(lane)}>
        Fill the window with this lane
      </button>
      <button type="button" onClick={() => scope.choose(curve.id, false)}>
        Hide
      </button>
    </>
  );
}

/** While measuring, its change from cursor 1 to cursor 2. */
function Reading({ scope, curve }: { scope: Scope; curve: Curve }): JSX.Element {
  const value = curve.at(scope.cursor.value);
  const mark = scope.mark.value;
  const shown = mark === undefined ? value : curve.at(mark) - value;
  const text = Number.isNaN(shown)
    ? ""
    : formatValue(shown, scope.arrangement.lookOf(curve).unit, mark === undefined ? 4 : 3);
  return (
    <output aria-label={`${curve.name} ${mark === undefined ? "at cursor 1" : "between the cursors"}`} aria-live="off">
      {mark === undefined || text === "" ? text : `Δ ${text}`}
    </output>
  );
}

export function Names({ scope, placed }: { scope: Scope; placed: readonly PlacedLane[] }): JSX.Element {
  return (
    <ul class="lane-names" aria-label="Lanes" style={{ width: `${scope.margin.value}px` }}>
      {placed.map(({ lane: { label, group, curves }, top, height }) => (
        <li
          key={curves ? group : label}
          class={curves && curves.length > MOST_LISTED ? "crowded" : undefined}
          style={{ top: `${top}px`, height: `${height}px` }}
        >
          {curves?.map((curve) => (
            <div key={curve.id} class="curve-name" style={hueStyle(curve.hue)}>
              <Menu label={curve.name} look={curve.square ? "pin pin-b" : "pin"}>
                <CurveSettings scope={scope} curve={curve} />
              </Menu>
              <Reading scope={scope} curve={curve} />
            </div>
          )) ?? <span title={label}>{label}</span>}
        </li>
      ))}
    </ul>
  );
}
