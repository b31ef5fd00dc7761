// The control that a setting gets from its declaration alone.

import type { JSX } from "preact";
import { EVERY_SETTING, fromTexts, type Setting, type SettingName, toTexts } from "../../src/settings/index.ts";
import { TextField } from "../parts/TextField.tsx";
import { change, problem, trying, workspace } from "../state/bench.ts";

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

function Control({ name, setting }: { name: SettingName; setting: Setting }): JSX.Element {
  const { shape, form, label = capital(name), help, example, default: usual = "" } = setting;
  const text = toTexts(workspace.value.settings[name]).join("\n");
  const commit = (typed: string): Promise<void> =>
    trying(async () => change({ [name]: fromTexts(name, typed.split("\n").filter(Boolean)) }));
  const choices = form === "switch" ? ["false", "true"] : typeof form === "object" && "choices" in form && form.choices;
  return (
    <div class={shape === "one" ? "field" : "field wide"} title={capital(help)}>
      <span>{label}</span>
      {shape === "one" && choices ? (
        <select
          aria-label={label}
          value={text || String(usual) || choices[0]}
          onChange={(event) => commit(event.currentTarget.value)}
        >
          {choices.map((word) => (
            <option key={word} value={word}>
              {{ false: "Off", true: "On" }[word] ?? capital(word)}
            </option>
          ))}
        </select>
      ) : (
        <TextField
          label={label}
          value={text}
          placeholder={example ?? String(usual)}
          lines={shape !== "one"}
          invalid={problem.value?.at?.split(" ")[0] === name}
          onCommit={commit}
        />
      )}
    </div>
  );
}

/** Those of one prominence. */
export function SettingControls({ control }: Pick<Setting, "control">): JSX.Element {
  return (
    <div class="field-row">
      {EVERY_SETTING.filter(([, setting]) => setting.flag && setting.control === control).map(([name, setting]) => (
        <Control key={name} name={name} setting={setting} />
      ))}
    </div>
  );
}
