// The examples that come with the package.

import { open } from "./bench.ts";
import { engine } from "./engine.ts";
import { load } from "./storage.ts";

const FOLDER = "../../examples/";
const texts = import.meta.glob<string>("../../examples/**/*.{c,yaml}", {
  query: "?raw",
  import: "default",
  eager: true,
});

export interface Example {
  readonly path: string;
  readonly name: string;
  readonly group: string;
}

/** By folder, in the gallery's order. */
const GROUPS: Readonly<Record<string, string>> = {
  loops: "Closed loops",
  mistakes: "Find the mistake",
  "": "With signals on the pins",
  guide: "From TI's guide",
};

export const EXAMPLES: readonly Example[] = Object.entries(texts)
  .filter(([path]) => path.endsWith(".yaml"))
  .map(([whole, text]) => {
    const path = whole.slice(FOLDER.length);
    return {
      path,
      name: /^name: "?(.*?)"?$/m.exec(text)?.[1] ?? path,
      group: GROUPS[path.split("/")[0]] ?? GROUPS[""],
    };
  })
  .sort((a, b) => Object.values(GROUPS).indexOf(a.group) - Object.values(GROUPS).indexOf(b.group));

export const FIRST_EXAMPLE = "loops/current.yaml";
export const EXAMPLE_SLOT = "example:";

/** With the user's edits, if there are any. */
export async function openExample(path: string): Promise<void> {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const files = { [name.replace(/yaml$/, "c")]: texts[FOLDER + path.replace(/yaml$/, "c")] };
  open(
    EXAMPLE_SLOT + path,
    (await load(EXAMPLE_SLOT + path)) ?? (await engine.fromScenario(texts[FOLDER + path], name, files)),
  );
}
