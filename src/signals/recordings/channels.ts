// Naming a recording's channels, and finding the one that the user means.

import { InputError } from "../../core/index.ts";
import type { Channel, RecordingFile } from "./recording.ts";

const MOST_LISTED = 24;

export class ChannelError extends InputError {}

const lower = (text: string): string => text.trim().toLowerCase();
/** `CH 2`, `Channel 2` and `C2` are alike, and so are `V(out)` and `out`. */
const loose = (text: string): string =>
  lower(text)
    .replace(/\s/g, "")
    .replace(/^(?:ch(?:annel)?(?=\w\b|\d)|c(?=\d))(\d+|\w)(?:[_:].*)?$|^v\((.*)\)$/, "$1$2");

function matching(channels: readonly Channel[], wanted: string): readonly Channel[] {
  const named = (form: (text: string) => string): Channel[] =>
    channels.filter(({ names }) => names.some((name) => form(name) === form(wanted)));
  const exact = named(lower);
  if (exact.length > 0) return exact;
  return /^\d+$/.test(wanted) ? channels.filter(({ number }) => number === Number(wanted)) : named(loose);
}

/** What to write after the file's name and a colon, to get this channel and no other. */
export function labelOf(channel: Channel, channels: readonly Channel[]): string {
  return channel.names.find((name) => matching(channels, name).length === 1) ?? `${channel.number}`;
}

export function chooseChannel(file: string, { channels, line }: RecordingFile, wanted: string | undefined): Channel {
  const found = wanted === undefined ? channels : matching(channels, wanted);
  if (found.length === 1) return found[0];
  const labels = channels.slice(0, MOST_LISTED).map((channel) => labelOf(channel, channels));
  const choices = [...labels, ...(channels.length > MOST_LISTED ? ["..."] : [])].join(", ");
  const problem =
    wanted === undefined
      ? `it has several channels (${choices}): name one, as in ${file}:${labels[0]}`
      : found.length > 1
        ? `several columns are headed "${wanted}": give one of ${choices}`
        : `there is no channel "${wanted}": it has ${choices}`;
  throw new ChannelError(problem, file, line);
}
