// Cures that give a register a value, at the line where the firmware sets it or would.

import { formatHex, type Site } from "../../core/index.ts";
import { registerAt } from "../../registers/index.ts";
import { assign, type Setting } from "../registers.ts";
import type { Run } from "../run.ts";
import { type Change, type Cure, edit } from "./cure.ts";

export interface SetOptions {
  readonly comment?: string;
  /** If the firmware never writes this register, the statement goes after its write to one of these. */
  readonly near?: readonly Setting[];
}

/** Matches a statement that names the register at `address`. */
export function namingRegister(address: number): RegExp {
  return new RegExp(String.raw`\b${registerAt(address)?.path.split(".").at(-1)}\b`);
}

/** In place, where the line assigns the field by name or a number to all of its register. */
function rewritten(run: Run, { name, address, field }: Setting, value: number, site: Site): Change | undefined {
  const place = run.context.place(site);
  if (!place) return undefined;
  const line = run.textAt(site);
  const byName = new RegExp(String.raw`(\.|->)${name}(\.all)?\s*=(?!=)`);
  if (byName.test(line)) return { place, action: "value", naming: byName, code: `${value}` };
  const whole = new RegExp(
    String.raw`${namingRegister(address).source}(?:\.all)?\s*=(?!=)\s*(0x[\da-f]+(?=\s*;)|(?:0|[1-9]\d*)(?=\s*;))?`,
    "i",
  );
  const match = whole.exec(line);
  if (!match || !field) return undefined;
  if (Object.keys(registerAt(address)?.register.fields ?? {}).length === 1)
    return { place, action: "value", naming: whole, code: `${value}` };
  if (!match[1]) return undefined;
  const word = field.put(Number(match[1]), value);
  return {
    place,
    action: "value",
    naming: whole,
    code: /^0x/i.test(match[1]) || word > 9 ? formatHex(word) : `${word}`,
  };
}

function added(run: Run, setting: Setting, value: number, near: readonly Setting[]): Change | undefined {
  const { writes, context } = run;
  const anchor = writes.setter(setting) ?? writes.setUpWriter(setting, ...near);
  const place = anchor && context.place(anchor.site);
  if (!place) return undefined;
  const naming = namingRegister(anchor.address);
  // The line may be a call, which closes its own window.
  const isOpen = anchor.eallow && naming.test(run.textAt(anchor.site));
  return {
    place,
    action: "after",
    naming,
    code: assign({ ...setting, needsEallow: setting.needsEallow && !isOpen }, value),
  };
}

export function setTo(run: Run, setting: Setting, value: number, { comment, near = [] }: SetOptions = {}): Cure {
  const dropped = run.writes.droppedFor(setting);
  const code = assign(setting, value);
  if (dropped?.dropped === "no-eallow")
    return edit("after", run.context.place(dropped.site), code, comment, namingRegister(setting.address));
  const change = rewritten(run, setting, value, run.writes.blame(setting)) ?? added(run, setting, value, near);
  return { fix: comment ? `${code} // ${comment}` : code, changes: [change] };
}

/** Where set-up ends, as far as its writes to registers show. */
export function afterSetUp(run: Run, code: string, comment?: string, ...near: Setting[]): Cure {
  const anchor = run.writes.setUpWriter(...near);
  return edit(
    "after",
    anchor && run.context.place(anchor.site),
    code,
    comment,
    anchor && namingRegister(anchor.address),
  );
}

/** As a handler's last statement. */
export function atEndOf(run: Run, handler: string | undefined, code: string, comment?: string): Cure {
  return edit("end", run.outline?.routines.find(({ name }) => name === handler)?.end, code, comment);
}
