import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** Under `npm run test:quick`. */
export const QUICK = process.env.MODE === "quick";

/** The full path of a program on PATH. */
function findProgram(name: string): string | undefined {
  for (const folder of (process.env.PATH ?? "").split(delimiter)) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      // Not in this folder.
    }
  }
  return undefined;
}

/** Tests that need an outside program. Without it they skip by name, or fail in CI, where a skip would go unseen. */
export function describeWith(program: string, debianPackages: string, title: string, tests: (path: string) => void) {
  if (QUICK) return it.skip(title, () => {});
  const path = findProgram(program);
  if (path) return describe(title, () => tests(path));
  const missing = `${title}: needs ${program} (apt-get install ${debianPackages})`;
  if (process.env.CI !== "true") {
    console.warn(`skipped ${missing}`);
    return it.skip(missing, () => {});
  }
  return it(missing, () => {
    throw new Error(missing);
  });
}
