// Firmware for another C2000. With its own headers it would compile, and then mean nothing on this chip.

import type { Diagnostic, Family, Part, Place, SourceFile } from "../../core/index.ts";
import { familyWith, partNamedIn } from "../../core/index.ts";
import { codeOf } from "../c-text.ts";
import type { Compiled } from "../choices.ts";
import { suitability } from "../formats/description.ts";
import type { Inventory } from "../inventory.ts";
import { extensionOf, nameOf, parentOf } from "../paths.ts";
import type { Tree } from "../tree.ts";
import { listed } from "../wording.ts";

/** A ported project keeps old names here and there, so the signs are weighed against each other. */
interface Sign {
  readonly part: Part;
  readonly weight: number;
  /** To follow "it". */
  readonly says: string;
  readonly place?: Place;
}

const WEIGHT = { adcHeader: 100, deviceHeader: 2, device: 2, name: 1 };
const DEVICE_HEADER = /^(DSP|F)2[48]\w*_(Device|Project|Examples)\.h$/i;
const SYSTEM_FILE = /_(CodeStartBranch|GlobalVariableDefs|SysCtrl)\.(c|asm)$/i;

const top = (file: string): Place => ({ file, line: 1, column: 1 });

function sign(name: string, weight: number, says: string, place?: Place): Sign[] {
  const part = partNamedIn(name);
  return part ? [{ part, weight, says, place }] : [];
}

/** Each side counts once for a kind of sign. */
function oneEach(signs: readonly Sign[]): Sign[] {
  return [signs.find(({ part }) => part.family), signs.find(({ part }) => !part.family)].flatMap((each) => each ?? []);
}

/** The registers that the ADC is declared with leave no doubt, whatever the header is called. */
function adcSigns({ path, text }: SourceFile): Sign[] {
  if (!/\bstruct\s+ADC_REGS\s*\{/.test(text) && !/_Adc\.h$/i.test(path)) return [];
  const named = partNamedIn(nameOf(path));
  const words = codeOf(text).match(/\b(ADCSOC0CTL|Adc[a1]Regs|EVA_SOC_SEQ1|CHSELSEQ1)\b/g) ?? [];
  const [family] = words
    .toSorted()
    .flatMap((word) => familyWith(word) ?? [])
    .reverse();
  const part = named?.family ? named : !named && family && { name: "", family };
  return part ? [{ part, weight: WEIGHT.adcHeader, says: `has the ADC of ${nameOf(path)}`, place: top(path) }] : [];
}

function headerSigns({ included, diagnostics }: Compiled): Sign[] {
  const includes = (name: string, place?: Place): Sign[] =>
    DEVICE_HEADER.test(name) ? sign(name, WEIGHT.deviceHeader, `includes ${name}`, place) : [];
  // The built-in DSP28x_Project.h stands in for any family's, so what it leads to says nothing.
  const isStandIn = included.some(({ path, builtIn }) => builtIn && /DSP28x_Project|PeripheralHeader/.test(path));
  return [
    ...included.flatMap((header) => {
      const { path, text, builtIn } = header;
      if (builtIn) return isStandIn ? [] : includes(nameOf(path));
      const guard = /^\s*#\s*define\s+((?:DSP|F)2[48]\w+_DEVICE)_H\b/m.exec(text)?.[1] ?? "";
      const renamed = sign(guard, WEIGHT.deviceHeader, `has TI's ${guard}.h as ${nameOf(path)}`, top(path));
      return [...adcSigns(header), ...includes(nameOf(path), top(path)), ...renamed];
    }),
    ...diagnostics.flatMap(({ missing, place }) => (missing ? includes(nameOf(missing.name), place) : [])),
  ].sort((a, b) => b.weight - a.weight);
}

function projectSigns(tree: Tree, { description, projectFile, files, absent }: Inventory): Sign[] {
  const names = [...files.map(nameOf), ...absent];
  const byName = (among: readonly string[], verb: string): Sign[] => {
    const signs = oneEach(among.flatMap((name) => sign(name, WEIGHT.name, `${verb} ${name}`)));
    return signs.slice(-1);
  };
  const { name = "", device = "" } = description?.configuration ?? {};
  const targets = projectFile ? tree.filesUnder(parentOf(projectFile), /\.ccxml$/i).map(nameOf) : [];
  return [
    ...sign(device, WEIGHT.device, `is set to the device ${device.split(".").find(partNamedIn)}`),
    ...sign(name, WEIGHT.name, `is built in the configuration ${name}`),
    ...byName(
      names.filter((each) => extensionOf(each) === ".cmd"),
      "links with",
    ),
    ...byName(
      names.filter((each) => SYSTEM_FILE.test(each)),
      "builds",
    ),
    ...(partNamedIn(device) ? [] : byName(targets, "is debugged through")),
  ];
}

function wayOn({ description }: Inventory): string {
  const ours = description?.configurations.find((each) => suitability(each) > 0 && each !== description.configuration);
  return ours
    ? `Build its configuration for this chip, with --config ${ours.name}.`
    : "Only the F2833x and F2823x are simulated. To port it, `adc2833x plan` writes the ADC's set-up for this chip.";
}

/** `mains` are the files whose headers count. If it is for this chip after all, a doubt becomes a note. */
export function otherChip(
  tree: Tree,
  inventory: Inventory,
  mains: readonly Compiled[],
  notes: string[],
): Diagnostic | undefined {
  const signs = [...oneEach(mains.flatMap(headerSigns)), ...projectSigns(tree, inventory)];
  const against = signs.filter(({ part }) => part.family).sort((a, b) => b.weight - a.weight);
  if (against.length === 0) return undefined;
  const family = against[0].part.family as Family;
  const own = against.filter(({ part }) => part.family === family);
  const evidence = listed(own.map(({ says }) => says));
  if (signs.reduce((sum, { part, weight }) => sum + (part.family ? weight : -weight), 0) <= 0) {
    notes.push(`The firmware ${evidence}, but more of it is for the F2833x, and it ran as that.`);
    return undefined;
  }
  const names = own.map(({ part }) => part.name).filter(Boolean);
  const chip = names.find((name) => !name.includes("x")) ?? names.find((name) => !family.name.includes(name));
  return {
    severity: "error",
    message: `This firmware is for the ${chip ? `${chip}, one of the ` : ""}${family.name}, and not for the F2833x: it ${evidence}.`,
    place: own.find(({ place }) => place)?.place,
    fix: wayOn(inventory),
    family,
  };
}

/** An error that is only a name of another family. A variable of the user's own may well be called `AdcResult`. */
export function foreignName(diagnostic: Diagnostic): Diagnostic | undefined {
  const { missing, sourceLine = "" } = diagnostic;
  const family = missing && familyWith(nameOf(missing.name));
  if (!family) return undefined;
  if (missing.kind === "member" && !/Regs|Pie|Adc|->/.test(sourceLine)) return undefined;
  if (missing.name === "AdcResult" && !/AdcResult\s*\.\s*ADC/.test(sourceLine)) return undefined;
  if (
    missing.kind !== "member" &&
    /^[A-Z]/.test(missing.name) &&
    !/^Adc|Regs$|\.h$|_BASE$|^ADC_[a-z]/i.test(missing.name)
  )
    return undefined;
  const message = `${missing.name} belongs to the ${family.name}. The F2833x does not have it.`;
  return { ...diagnostic, message, fix: undefined, family };
}
