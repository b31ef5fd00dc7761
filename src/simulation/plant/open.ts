// From the settings to a plant.

import { PINS } from "../../core/index.ts";
import {
  givenNumber,
  type Include,
  ModelPlant,
  type NetlistFile,
  PLANT_LIMITS,
  type Plant,
  readDeck,
  STOCK_STAGES,
  Stage,
} from "../../plant/index.ts";
import { type FileSystem, nameOf, parentOf, relativePath, resolvePath } from "../../project/index.ts";
import { inSetting, SettingError, type SettingName, type Settings } from "../../settings/index.ts";

/** Windows ignores letter case, so a netlist from there may not have it right. */
function locate(files: FileSystem, path: string): string | undefined {
  if (files.kind(path) === "file") return path;
  const name = nameOf(path).toLowerCase();
  const found = files.list(parentOf(path)).find((each) => each.kind === "file" && each.name.toLowerCase() === name);
  return found && resolvePath(parentOf(path), found.name);
}

function readFile(files: FileSystem, wanted: string): NetlistFile | undefined {
  const path = locate(files, wanted);
  if (path === undefined) return undefined;
  const near = relativePath(files.cwd, path);
  return { name: near.startsWith("../") ? path : near, content: files.read(path, PLANT_LIMITS.bytes) };
}

function stockFile(name: string): NetlistFile | undefined {
  const found = STOCK_STAGES.find((each) => each.name === name.toLowerCase());
  return found && { name: `the stock ${found.name}`, content: found.netlist };
}

function netlistFile({ plant, stock = "" }: Settings, files: FileSystem): NetlistFile {
  const names = `The stock stages are ${STOCK_STAGES.map(({ name }) => name).join(", ")}`;
  if (typeof plant !== "string") {
    const found = stockFile(stock);
    if (found) return found;
    throw new SettingError(`there is no stock stage "${stock}". ${names}`, "stock");
  }
  if (/\.ya?ml$/i.test(plant)) throw new SettingError("give a netlist here; only --plant takes YAML", "plant");
  const found = readFile(files, resolvePath(files.cwd, plant)) ?? stockFile(plant);
  if (found) return found;
  throw new SettingError(`there is no file ${plant}${/[./\\]/.test(plant) ? "" : `. ${names}`}`, "plant");
}

/** `file` is what messages call the netlist. */
export function openPlant(settings: Settings, files: FileSystem): { plant: Plant; file: string | undefined } {
  if (settings.plant !== undefined && settings.stock !== undefined)
    throw new SettingError("give a netlist or a stock stage, not both", "stock");
  const origins = new Map<object, readonly [SettingName, string]>();
  const from = <T extends object>(setting: SettingName, entry: string, read: () => T): T => {
    const option = inSetting(setting, entry, read);
    origins.set(option, [setting, entry]);
    return option;
  };
  const values = (["values", "params"] as const).flatMap((setting) =>
    settings[setting]
      .filter((each) => !("time" in each && each.time))
      .map(({ name, value, entry }) => from(setting, entry, () => ({ name, value: givenNumber(value) }))),
  );
  const sense = settings.sense.map(({ name, value, entry }) =>
    from("sense", entry, () => ({ pin: PINS.indexOf(name), ...value })),
  );
  const gates = settings.gates.map(({ name }) => name);
  const { plant: model } = settings;
  if (typeof model === "object")
    return { plant: inSetting("plant", undefined, () => new ModelPlant(model, values, sense, gates)), file: undefined };

  const include: Include = (name, parent) =>
    readFile(files, resolvePath(parentOf(resolvePath(files.cwd, parent)), name));
  const deck = readDeck(netlistFile(settings, files), include);
  const blame = <T>(option: object, check: () => T): T =>
    inSetting(...(origins.get(option) as readonly [SettingName, string]), check);
  return { plant: new Stage(deck, { values, sense, gates, blame }), file: deck.file };
}
