// One Chromium tab for all the tests of a file, since a fresh one would double the cost of a visit.

import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { startUi } from "./command.ts";

const PATIENCE = { timeout: 30_000, interval: 100 };

/** Call it in a `describe`. A test fails if the page throws, or asks anything of another origin. */
export function useBrowser(executablePath) {
  let [browser, server, page] = [null, null, null];
  const origins = new Set(["null"]);
  const faults = [];
  beforeAll(async () => {
    [browser, server] = await Promise.all([chromium.launch({ executablePath }), startUi()]);
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });
    page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    context.on("request", (request) => origins.has(new URL(request.url()).origin) || faults.push(request.url()));
  }, 60_000);
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    server.stop();
    await browser.close();
  });

  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const tab = (name) => page.getByRole("tab", { name, exact: true }).click();
  const eventually = (read) => expect.poll(read, PATIENCE);
  const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join("\n");
  const shows = (text, selector = "body") => eventually(() => textOf(selector)).toMatch(text);
  const settled = () => page.waitForSelector("body:has(.verdict > *):not(:has([aria-busy=true]))", PATIENCE);

  async function drop(files, selector = "main") {
    const make = (entries) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    };
    const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
    await page.dispatchEvent(selector, "drop", { dataTransfer: await page.evaluateHandle(make, entries) });
  }

  /** A first visit, with nothing stored. */
  async function visit(url = server.url) {
    const { origin } = new URL(url);
    origins.add(origin);
    await page.goto("about:blank");
    const session = await page.context().newCDPSession(page);
    await session.send("Storage.clearDataForOrigin", { origin, storageTypes: "local_storage,indexeddb" });
    await page.goto(url);
  }

  let opened = 0;
  return {
    ...{ press, tab, eventually, textOf, shows, settled, drop, visit },
    page: () => page,
    url: () => server.url,
    /** Drops a scenario on the page that is there, which costs much less than a visit. */
    async open(source, scenario = "", files = {}) {
      if (!page.url().startsWith(server.url) || page.url().includes("manual")) {
        await visit();
        await settled();
      }
      const name = `Test ${++opened}`;
      await page.keyboard.press("Escape");
      await tab("Code");
      await drop({ "main.c": source, "s.yaml": `format: 1\nname: ${name}\nsources: main.c\n${scenario}`, ...files });
      await shows(name, ".title");
      await settled();
    },
    /** As from a file manager, so that the page can read it again. */
    async dropFromDisk(path) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"])
        await session.send("Input.dispatchDragEvent", { type, x: 900, y: 300, data });
    },
    async type(text) {
      await page.getByLabel("Firmware source").press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async enter(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press("Enter");
    },
    async download(label) {
      await press("Download");
      const [file] = await Promise.all([page.waitForEvent("download"), press(label)]);
      return readFileSync(await file.path());
    },
    /** For each pixel column of a lane, the heights at which something is drawn in colour, from 0 at its top to 1. */
    inkOf: (name) =>
      page.evaluate((name) => {
        const canvas = document.querySelector(".timeline canvas");
        const lane = [...document.querySelectorAll(".lane-names > li")].find((item) =>
          item.textContent.startsWith(name),
        );
        const [left, top, height] = [lane.offsetWidth, lane.offsetTop, lane.offsetHeight];
        const width = canvas.width - left - 68;
        const { data } = canvas.getContext("2d").getImageData(left, top, width, height);
        const isColoured = ([red, green, blue, alpha]) =>
          alpha > 60 && Math.max(red, green, blue) - Math.min(red, green, blue) > 60;
        return Array.from({ length: width }, (_, x) =>
          Array.from({ length: height }, (_, y) => y)
            .filter((y) => isColoured(data.subarray(4 * (y * width + x))))
            .map((y) => y / height),
        );
      }, name),
  };
}
