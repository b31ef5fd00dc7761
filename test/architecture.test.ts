// Holds the source to the table of imports in docs/architecture.md.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./testing/command.ts";

const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
const allowed = Object.fromEntries(
  [...page.matchAll(/^\| `(?:src\/)?(\w+)\/` \|.*\|(.*)\|\r?$/gm)].map(([, name, list]) => [
    name,
    list.match(/\w+/g) ?? [],
  ]),
);

function layerOf(path) {
  const [top, folder] = relative(ROOT, path).split(sep);
  return top === "src" ? folder : top;
}

const imports = ["src", "web"]
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((name) => join(ROOT, top, name)))
  .filter(
    (path) =>
      /\.tsx?$/.test(path) && !/\.test\.ts$|testing|vite\.config|web.manual|src.index\.ts/.test(relative(ROOT, path)),
  )
  .flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(/(?:\bfrom |import\(|^import )"((?:\.|node:)[^"]+)"/gm)].map(
      ([, target]) => ({
        file: relative(ROOT, path),
        target,
        from: layerOf(path),
        to: target.startsWith("node:") ? "Node" : layerOf(join(dirname(path), target)),
      }),
    ),
  );

it("imports only what the page allows", () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(({ from, to }) => from !== to && !allowed[from]?.includes(to))).toEqual([]);
});

it("enters another part only by its index.ts", () => {
  const across = imports.filter(({ from, to }) => from !== to && to !== "Node");
  expect(across.filter(({ to, target }) => !target.endsWith(`/${to}/index.ts`))).toEqual([]);
});

it("keeps each index.ts to a list of what the part offers", () => {
  for (const part of Object.keys(allowed).filter((name) => !["cli", "web"].includes(name))) {
    const text = readFileSync(join(ROOT, "src", part, "index.ts"), "utf8");
    expect(text.replace(/^\/\/.*|export (\*|(type )?\{[^}]*\}) from "\.\/.*";/gm, "").trim(), part).toBe("");
  }
});

it("allows only what stands higher in the table", () => {
  const order = ["Node", ...Object.keys(allowed)];
  const upward = Object.entries(allowed).filter(([name, list]) =>
    list.some((other) => order.indexOf(other) >= order.indexOf(name)),
  );
  expect(upward).toEqual([]);
});
