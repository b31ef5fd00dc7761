import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "../../core/index.ts";
import type { RunSettings } from "../../settings/index.ts";
import { systemReason } from "../disk.ts";
import { Interruption } from "../drive.ts";
import { wholeNumber } from "../run-settings.ts";
import { complain, print } from "../terminal.ts";
import { ServedProject } from "./project.ts";
import { workbenchServer } from "./server.ts";

/** A browser keeps saved edits by port, so the same one is used whenever it is free. */
const USUAL_PORT = 28335;

async function listen(server: Server, port: number, orAny: boolean): Promise<number> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (orAny) return listen(server, 0, false);
    throw new InputError(`--port ${port}: ${systemReason(error)}; --port 0 takes any that is free`);
  }
}

export async function ui(
  source: string | undefined,
  options: { port?: string; open: boolean; settings: RunSettings },
): Promise<number> {
  const wanted = options.port === undefined ? USUAL_PORT : wholeNumber("--port", options.port, 0);
  if (wanted > 0xffff) throw new InputError(`--port ${wanted}: a port is at most 65535`);
  const isGiven = (value: unknown): boolean =>
    value !== undefined && (typeof value !== "object" || Object.keys(value as object).length > 0);
  if (source === undefined && Object.values(options.settings).some(isGiven))
    throw new InputError("the options of a run need a source");
  const server = workbenchServer(source === undefined ? undefined : new ServedProject(source, options.settings));
  const address = `http://127.0.0.1:${await listen(server, wanted, options.port === undefined)}/`;
  print(`The workbench is at ${address} (Ctrl-C stops it)\n`);
  if (options.open) {
    const { default: open } = await import("open");
    await open(address).catch(() => complain("no browser could be started: open the address yourself"));
  }
  await new Promise<void>((stop) => new Interruption(stop));
  server.close();
  server.closeAllConnections();
  return 0;
}
