#!/usr/bin/env node
// Starts the bundled command line. Parsing the bundle would be a third of a small run, so the engine's bytecode is kept
// in a cache beside it. Where that folder cannot be written, every start is just slower.

import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const folder = dirname(fileURLToPath(import.meta.url));
const require = createRequire(import.meta.url);
const uncached = new Map<string, Script>();

/** A part's name has the hash of its content, so a cache is never stale. */
function cacheOf(file: string): string {
  return join(folder, "cache", `${basename(file)}-${process.versions.v8}-${process.arch}`);
}

function readCache(file: string): Buffer | undefined {
  try {
    return readFileSync(cacheOf(file));
  } catch {
    return undefined;
  }
}

function load(file: string): unknown {
  if (require.cache[file]) return require(file);
  const source = readFileSync(file, "utf8");
  // Only a module that Node itself loads can import another.
  if (/\bimport\(["'`]/.test(source)) return require(file);
  const cachedData = dirname(file) === folder ? undefined : readCache(file);
  const script = new Script(`(function(exports,require,module,__filename,__dirname){${source}\n})`, {
    filename: file,
    cachedData,
  });
  if (dirname(file) !== folder && (!cachedData || script.cachedDataRejected)) uncached.set(file, script);
  const module = { exports: {}, loaded: true };
  require.cache[file] = module as NodeJS.Module;
  const requireHere = (id: string): unknown => (id.startsWith(".") ? load(resolve(dirname(file), id)) : require(id));
  script.runInThisContext()(module.exports, requireHere, module, file, dirname(file));
  return module.exports;
}

// Only what has run is cached, so it takes a run that got somewhere.
process.on("exit", (status) => {
  if (status > 1 || !["run", "test"].includes(process.argv[2])) return;
  try {
    for (const [file, script] of uncached) {
      const partial = `${cacheOf(file)}.${process.pid}`;
      mkdirSync(dirname(partial), { recursive: true });
      writeFileSync(partial, script.createCachedData());
      renameSync(partial, cacheOf(file));
    }
  } catch {}
});

load(join(folder, "main.cjs"));
