// What is on each pin.

import { SETTINGS, spelling } from "../../src/settings/index.ts";
import type { RecordingChannel } from "../../src/signals/index.ts";
import { change, message, originalOf, workspace } from "./bench.ts";
import { engine } from "./engine.ts";
import { panel } from "./panels.ts";

type ByPin = "inputs" | "impedances";

export function entryOf(setting: ByPin, pin: string): string {
  const entries = Object.entries(workspace.value.settings[setting] ?? {});
  return String(entries.find(([name]) => spelling(SETTINGS[setting], name) === pin)?.[1] ?? "");
}

function withEntry(setting: ByPin, pin: string, text: string): Record<string, unknown> {
  const entries = Object.entries(workspace.value.settings[setting] ?? {});
  const others = entries.filter(([name]) => spelling(SETTINGS[setting], name) !== pin);
  return { [setting]: Object.fromEntries(text === "" ? others : [...others, [pin, text]]) };
}

export function setEntry(setting: ByPin, pin: string, text: string, afterMs: number = 0): void {
  change(withEntry(setting, pin, text), {}, afterMs);
}

export interface Played {
  readonly file: string;
  /** Empty if the signal names none. */
  readonly channel: string;
  /** The signal, with another channel of the file. */
  withChannel(channel: string): string;
}

/** The first of the workspace's files that a signal plays. */
export function recordingIn(signal: string): Played | undefined {
  const names = Object.keys(workspace.value.files).flatMap((path) => [path, path.slice(path.lastIndexOf("/") + 1)]);
  const [name] = names
    .filter((name) => /\.\w+$/.test(name) && signal.includes(name))
    .sort((a, b) => b.length - a.length);
  if (name === undefined) return undefined;
  const start = signal.indexOf(name) + name.length;
  const [whole, channel = ""] = /^(?::(.*?)(?=@|\s\+\s|$))?/.exec(signal.slice(start)) ?? [""];
  return {
    file: Object.keys(workspace.value.files).find((path) => path === name || path.endsWith(`/${name}`)) ?? name,
    channel,
    withChannel: (other) => `${signal.slice(0, start)}:${other}${signal.slice(start + whole.length)}`,
  };
}

/** None if the file cannot be read, since the run then says why. */
export async function channelsOf(file: string, content = originalOf(file)): Promise<readonly RecordingChannel[]> {
  return engine.recordingChannels(file, content ?? "").catch(() => []);
}

/** Of several channels it plays the first in volts, and shows where to choose another. */
export async function playRecording(file: string, content: Uint8Array, pin: string): Promise<void> {
  const channels = await channelsOf(file, content);
  const first = channels.length > 1 ? (channels.find(({ unit }) => unit === "V") ?? channels[0]) : undefined;
  const signal = first ? `${file}:${first.channel}` : file;
  change(withEntry("inputs", pin, signal), { [file]: content });
  if (first) panel.value = "Inputs";
  message.value = `${signal} now drives ${pin}.${first ? ` The file has ${channels.length} channels: choose one in that pin's row.` : ""}`;
}
