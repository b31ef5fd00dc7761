import { rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { unpack } from "../../src/analysis/trace/packing.ts";
import { controlLoop, link } from "../../src/binary/testing/firmware.ts";
import { writeCoff } from "../../src/binary/testing/writer.ts";
import { decodeText } from "../../src/core/text.ts";
import { folderWith, startUi } from "../testing/command.ts";

async function serve(more = {}) {
  const cwd = folderWith({
    ...more,
    "p/main.c": "void main(void) {}",
    "p/private.txt": "private",
    "beside.c": "int beside;",
  });
  const { url, stop } = await startUi(["p"], cwd);
  onTestFinished(stop);
  const status = (path, options = {}) =>
    new Promise((resolve, reject) => {
      request(url, { path, ...options }, (response) => resolve(response.resume().statusCode))
        .on("error", reject)
        .end();
    });
  const texts = async () => {
    const { files } = unpack((await (await fetch(`${url}project`)).text()).replace(/^\d+ /, ""));
    return Object.values(files).flatMap((content) => (content === null ? [] : decodeText(content)));
  };
  return { cwd, url, status, texts };
}

it("serves the page on 127.0.0.1, and refuses a foreign Host, a write and any other file", async () => {
  const { url, status } = await serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await status("/")).toBe(200);
  expect(await status("/project", { headers: { Host: "elsewhere.example" } })).toBe(403);
  expect(await status("/project", { method: "PUT" })).toBe(405);
  for (const path of ["/p/private.txt", "/../index.js", "/%2e%2e/index.js", "/%"]) expect(await status(path)).toBe(404);
});

it("gives out only the sources, and follows them on disk", async () => {
  const { cwd, texts } = await serve();
  expect(await texts()).toEqual(["void main(void) {}"]);
  writeFileSync(join(cwd, "p/main.c"), "void main(void) { for (;;) {} }");
  expect(await texts()).toEqual(["void main(void) { for (;;) {} }"]);
});

it("also gives out the project's linked program, and follows it through a rebuild", async () => {
  const [before, after] = ["", "NOP"].map((setUp) => writeCoff(link(controlLoop({ setUp }))));
  const { cwd, texts } = await serve({ "p/Debug/p.out": before });
  expect(await texts()).toContain(decodeText(before));
  rmSync(join(cwd, "p/Debug/p.out"));
  expect(await texts()).toEqual(["void main(void) {}"]);
  writeFileSync(join(cwd, "p/Debug/p.out"), after);
  expect(await texts()).toContain(decodeText(after));
});
