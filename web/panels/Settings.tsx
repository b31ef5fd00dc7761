// The controls that settings get from their declarations alone.

import type { JSX } from "preact";
import { EVERY_SETTING, fromTexts, type Setting, type SettingName, toTexts } from "../../src/settings/index.ts";
import { IconButton } from "../parts/Icon.tsx";
import { TextField } from "../parts/TextField.tsx";
import { change, problem, trying, workspace } from "../state/bench.ts";
import { hasPlant, Plant } from "./Plant.tsx";

/** The groups that come first. Any other follows. */
const GROUPS: readonly Setting["group"][] = ["Run", "Inputs", "Plant", "Board", "Build"];

interface ControlProps {
  readonly name: SettingName;
  readonly setting: Setting;
}

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);
const labelOf = ({ name, setting }: ControlProps): string => setting.label ?? capital(name);

function commit(name: SettingName, texts: readonly string[]): Promise<void> {
  return trying(async () => change({ [name]: fromTexts(name, texts.filter(Boolean)) }));
}

/** The words that it takes, if they are few. */
function choicesOf({ name, setting: { form } }: ControlProps): readonly string[] | undefined {
  if (typeof form === "object") return "choices" in form ? form.choices : undefined;
  if (!form.startsWith("switch")) return undefined;
  const { files, settings } = workspace.value;
  const programs = form === "switch" ? [] : Object.keys(files).filter((path) => files[path] && /\.out$/i.test(path));
  return [...new Set(["false", "true", ...(programs.length > 1 ? programs : []), ...toTexts(settings[name])])];
}

function Choice({ choices, ...props }: ControlProps & { choices: readonly string[] }): JSX.Element {
  const { name, setting } = props;
  const [text = String(setting.default ?? "")] = toTexts(workspace.value.settings[name]);
  const isOptional = setting.default === undefined && choices[0] !== "false";
  return (
    <select
      aria-label={labelOf(props)}
      value={text || (isOptional ? "" : choices[0])}
      onChange={(event) => commit(name, [event.currentTarget.value])}
    >
      {[...(isOptional ? [""] : []), ...choices].map((word) => (
        <option key={word} value={word}>
          {{ false: "Off", true: "On", "": "None" }[word] ?? (word.includes(".") ? word : capital(word))}
        </option>
      ))}
    </select>
  );
}

/** A field for each entry and, if the setting takes several, an empty one for the next. */
function Entries(props: ControlProps): JSX.Element {
  const { name, setting } = props;
  const { shape, example, flag = "", default: usual } = setting;
  const texts = toTexts(workspace.value.settings[name]);
  const rows = shape === "one" ? [texts[0] ?? ""] : [...texts, ""];
  const [blamed, ...entry] = problem.value?.at?.split(" ") ?? [];
  return (
    <div class="entries">
      {rows.map((text, i) => (
        <div key={`${i} ${rows.length}`}>
          <TextField
            label={i === rows.length - 1 ? labelOf(props) : `${labelOf(props)} ${i + 1}`}
            value={text}
            placeholder={i > 0 ? "Add another" : String(usual ?? example ?? /[<[](.*)[>\]]/.exec(flag)?.[1] ?? "")}
            invalid={blamed === name && text !== "" && text.startsWith(entry.join(" "))}
            onCommit={(typed) => commit(name, rows.with(i, typed))}
          />
          {shape !== "one" && text !== "" && (
            <IconButton icon="close" label={`Remove ${text}`} onClick={() => commit(name, rows.with(i, ""))} />
          )}
        </div>
      ))}
    </div>
  );
}

function Control(props: ControlProps): JSX.Element {
  const { shape, help, flag } = props.setting;
  const choices = choicesOf(props);
  return (
    <div class="setting" title={`${capital(help)} (${flag})`}>
      <span>{labelOf(props)}</span>
      {shape === "one" && choices ? <Choice {...props} choices={choices} /> : <Entries {...props} />}
    </div>
  );
}

export function Settings(): JSX.Element {
  const controls = EVERY_SETTING.filter(([, { flag, control }]) => flag && control !== "none");
  const groups = new Set([...GROUPS, ...controls.map(([, { group }]) => group)]);
  const isGiven = (name: SettingName): boolean => toTexts(workspace.value.settings[name]).length > 0;
  return (
    <div class="scrolls form">
      {[...groups].map((group) => {
        const members = controls.filter(([, setting]) => setting.group === group);
        const given = members.filter(([name]) => isGiven(name));
        return (
          members.length > 0 && (
            <details key={group} name="settings" open={group === GROUPS[0]}>
              <summary>
                <b>{group}</b>
                <span class="muted">
                  {(given.length > 0 ? given : members)
                    .map(([name, setting]) => {
                      const label = labelOf({ name, setting });
                      return isGiven(name) ? `${label}: ${toTexts(workspace.value.settings[name]).join(", ")}` : label;
                    })
                    .join(" · ")}
                </span>
              </summary>
              {group === "Plant" && <Plant />}
              {members
                .filter(([name]) => group !== "Plant" || (hasPlant() && name !== "plant" && name !== "stock"))
                .map(([name, setting]) => (
                  <Control key={name} name={name} setting={setting} />
                ))}
            </details>
          )
        );
      })}
    </div>
  );
}
