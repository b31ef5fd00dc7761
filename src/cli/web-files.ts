import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../core/index.ts";
import { packageRoot } from "./package-root.ts";

/** Where the built workbench is. */
export function webFolder(): string {
  return join(packageRoot(), "dist", "web");
}

export function readWebFile(name: string): string {
  const path = join(webFolder(), name);
  if (!existsSync(path)) throw new InputError("the workbench has not been built: run `npm run build`");
  return readFileSync(path, "utf8");
}
