import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { decodeText, InputError } from "../../core/index.ts";
import { decode, formatDecoded, type GivenValues, readAssignments, readPasted } from "../../decode/index.ts";
import { exitStatus, formatJson } from "../../report/index.ts";
import { parseSysclk } from "../../settings/index.ts";
import { readStandardInput } from "../disk.ts";
import { readUserFile } from "../run-settings.ts";
import { complain, print, terminalStyle } from "../terminal.ts";

interface DecodeFlags {
  readonly sysclk?: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

function sysclkOf(text: string): number {
  try {
    return parseSysclk(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--sysclk: ${error.message}`) : error;
  }
}

const PASTE_SIZE_LIMIT = 16 * 2 ** 20;

function valuesIn(texts: readonly string[]): GivenValues {
  const [only = "-", ...others] = texts;
  if (others.length > 0 || (only !== "-" && !existsSync(only))) return readAssignments(texts);
  if (only !== "-") return readPasted(decodeText(readUserFile(only, PASTE_SIZE_LIMIT)), only);
  if (isatty(0))
    complain(`paste the registers, then press ${process.platform === "win32" ? "Ctrl-Z and Enter" : "Ctrl-D"}`);
  return readPasted(decodeText(readStandardInput()), "standard input");
}

export function decodeCommand(
  texts: readonly string[],
  { sysclk = "150MHz", json, strict = false }: DecodeFlags,
): number {
  const hertz = sysclkOf(sysclk);
  const decoded = decode(valuesIn(texts), hertz);
  print(json ? formatJson(decoded) : formatDecoded(decoded, terminalStyle()));
  return exitStatus(decoded, strict);
}
