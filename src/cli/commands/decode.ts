import { isatty } from "node:tty";
import { decodeText, InputError, parsePositive } from "../../core/index.ts";
import { decode, formatDecoded, readAssignments, readPasted } from "../../decode/index.ts";
import { exitStatus, formatJson } from "../../report/index.ts";
import { readStandardInput } from "../disk.ts";
import { complain, print, terminalStyle } from "../terminal.ts";

interface DecodeFlags {
  readonly sysclk?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

function sysclkOf(text: string): number {
  try {
    return parsePositive(text, "Hz");
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--sysclk: ${error.message}`) : error;
  }
}

export function decodeCommand(
  texts: readonly string[],
  { sysclk = "150MHz", json, strict = false }: DecodeFlags,
): number {
  const hertz = sysclkOf(sysclk);
  const pasted = texts.length === 0 || texts.join() === "-";
  if (pasted && isatty(0)) complain("paste the registers, then press Ctrl-D");
  const decoded = decode(
    pasted ? readPasted(decodeText(readStandardInput()), "standard input") : readAssignments(texts),
    hertz,
  );
  print(json ? formatJson(decoded) : formatDecoded(decoded, terminalStyle()));
  return exitStatus(decoded, strict);
}
