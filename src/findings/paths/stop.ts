// Why something does not happen: a fault in the firmware, or an input that the run lacks.

import type { Site } from "../../core/index.ts";
import type { Cure } from "../cures/cure.ts";
import { setTo } from "../cures/settings.ts";
import type { Setting } from "../registers.ts";
import type { Run } from "../run.ts";

/** A stage of a path that the firmware has left shut. */
export interface Block {
  readonly kind: "block";
  /** With its article: `the prescale`. */
  readonly stage: string;
  readonly reason: string;
  readonly cure: Cure;
  readonly manual: string;
  /** The first is the one that is wrong. The writer of the first that has one is the line to change. */
  readonly settings: readonly Setting[];
  /** That line, where no register names it. */
  readonly site?: Site;
  /** The first setting is an enable that is off, which firmware may mean. */
  readonly isSwitch?: boolean;
}

/** Something that only the world outside can supply. */
export interface Need {
  readonly kind: "need";
  /** To follow "The firmware waits for". */
  readonly what: string;
  readonly cure: Cure;
}

export type Stop = Block | Need;

export function switchedOff(run: Run, stage: string, reason: string, manual: string, ...settings: Setting[]): Block {
  const [setting, ...near] = settings;
  const cure = setTo(run, setting, 1, { near });
  return { kind: "block", stage, reason: `${reason} (${setting.name} = 0)`, cure, manual, settings, isSwitch: true };
}

export function siteOf(run: Run, { site, settings }: Block): Site {
  return site || (settings[0] && run.writes.droppedFor(settings[0])?.site) || run.writes.blame(...settings);
}
