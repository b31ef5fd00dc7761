// The plant's own controls: which stage it is, its values and its sensors.

import type { JSX } from "preact";
import { formatQuantity, PINS } from "../../src/core/index.ts";
import { STOCK_STAGES, type StockStage } from "../../src/plant/index.ts";
import { IconButton } from "../parts/Icon.tsx";
import { TextField } from "../parts/TextField.tsx";
import { change, outcome, problem, trying, workspace } from "../state/bench.ts";
import { contents, pickFiles } from "../state/exchange.ts";
import { reveal } from "../state/panels.ts";
import { chooseNetlist, chooseStock, NETLIST } from "../state/plant.ts";

const [OWN, CHOOSE] = ["own", "choose"];
const SENSOR_FIELDS = { of: "i(L1)", gain: "gain", offset: "offset", bandwidth: "BW" } as const;

function stockInUse(): StockStage | undefined {
  const { stock, plant } = workspace.value.settings;
  return STOCK_STAGES.find(({ name }) => name === String(stock ?? plant).toLowerCase());
}

async function chooseStage(select: HTMLSelectElement, shown: string): Promise<void> {
  if (select.value === OWN) return;
  if (select.value !== CHOOSE) return chooseStock(STOCK_STAGES.find(({ name }) => name === select.value));
  select.value = shown;
  const files = await contents([...(await pickFiles())]);
  const names = Object.keys(files);
  if (names.length > 0) chooseNetlist(names.find((name) => NETLIST.test(name)) ?? names[0], files);
}

function editNetlist({ name, netlist }: StockStage): void {
  const plant = `${name}.cir`;
  const { [plant]: _, ...edits } = workspace.value.settings.edits ?? {};
  change({ stock: undefined, plant, edits }, { [plant]: netlist });
  reveal({ file: plant, line: 1 });
}

function Stage(): JSX.Element {
  const [stock, { plant }] = [stockInUse(), workspace.value.settings];
  const shown = stock?.name ?? (plant === undefined ? "" : OWN);
  return (
    <div class="setting" title="The circuit that the firmware drives and measures (--plant <file>, --stock <stage>)">
      <span>Stage</span>
      <div class="entries">
        <div>
          <select
            aria-label="Stage"
            value={shown}
            onChange={({ currentTarget }) => trying(() => chooseStage(currentTarget, shown))}
          >
            <option value="">None</option>
            {shown === OWN && <option value={OWN}>{String(plant)}</option>}
            {STOCK_STAGES.map(({ name, title }) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
            <option value={CHOOSE}>A netlist of your own…</option>
          </select>
          {stock && (
            <button type="button" onClick={() => editNetlist(stock)}>
              Edit its netlist
            </button>
          )}
        </div>
      </div>
    </div>
  );
}

/** As SPICE reads it, where M would be milli. */
const inSpice = (value: number): string =>
  formatQuantity(value, "").replace("M", "Meg").replace("µ", "u").replace(" ", "");

function Values(): JSX.Element | null {
  const given = Object.entries(workspace.value.settings.values ?? {}).map(([name, value]) => [
    name.toLowerCase(),
    value,
  ]);
  const values = Object.fromEntries(given);
  const known = new Map(outcome.value?.plant?.values.map(({ name, value }) => [name.toLowerCase(), value]));
  const names = [...new Set([...known.keys(), ...Object.keys(values)])];
  const commit = (name: string, text: string): void =>
    change({
      values: Object.fromEntries([...given.filter(([other]) => other !== name), ...(text ? [[name, text]] : [])]),
    });
  if (names.length === 0) return null;
  return (
    <div class="setting" title="The netlist's .params, in SPICE's notation">
      <span>Values</span>
      <div class="values">
        {names.map((name) => {
          const about = stockInUse()?.values.find((each) => each.name === name);
          return (
            <div key={name} class="field" title={about?.help}>
              <span>{about?.unit ? `${name} (${about.unit})` : name}</span>
              <TextField
                label={`Value of ${name}`}
                value={String(values[name] ?? "")}
                placeholder={inSpice(known.get(name) ?? 0)}
                invalid={problem.value?.at === `values ${name}`}
                onCommit={(text) => commit(name, text)}
              />
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Sensors(): JSX.Element {
  const { sense = {} } = workspace.value.settings;
  const put = (pin: string, sensor?: (typeof sense)[string]): void => {
    const { [pin]: _, ...others } = sense;
    change({ sense: sensor ? { ...sense, [pin]: sensor } : others });
  };
  return (
    <div class="setting" title="A sensor that the netlist does not draw: the pin is at offset + gain x quantity">
      <span>Sensors</span>
      <div class="entries">
        {Object.entries(sense).map(([pin, sensor]) => (
          <div key={pin}>
            {pin}
            {(Object.keys(SENSOR_FIELDS) as (keyof typeof SENSOR_FIELDS)[]).map((key) => (
              <TextField
                key={key}
                label={`Sensor on ${pin}: ${key}`}
                value={String(sensor[key] ?? "")}
                placeholder={SENSOR_FIELDS[key]}
                invalid={problem.value?.at === `sense ${pin}`}
                onCommit={(text) => put(pin, { ...sensor, [key]: text || undefined })}
              />
            ))}
            <IconButton icon="close" label={`Remove the sensor on ${pin}`} onClick={() => put(pin)} />
          </div>
        ))}
        <select
          aria-label="Add a sensor"
          value=""
          onChange={({ currentTarget }) => {
            put(currentTarget.value, { of: outcome.value?.run.plant?.quantities[0]?.name ?? "", gain: 0.1 });
            currentTarget.value = "";
          }}
        >
          <option value="">Add one on…</option>
          {PINS.filter((pin) => !(pin in sense)).map((pin) => (
            <option key={pin}>{pin}</option>
          ))}
        </select>
      </div>
    </div>
  );
}

export const hasPlant = (): boolean => (workspace.value.settings.plant ?? workspace.value.settings.stock) !== undefined;

export function Plant(): JSX.Element {
  return (
    <>
      <Stage />
      {hasPlant() && <Values />}
      {hasPlant() && <Sensors />}
    </>
  );
}
