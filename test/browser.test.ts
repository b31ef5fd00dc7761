// The built workbench and HTML report, in real Chromium.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { zipSync } from "fflate";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { command, folderWith, startUi } from "./testing/command.ts";
import { interruptProgram, lineOf, without } from "./testing/firmware.ts";
import { describeWith } from "./testing/programs.ts";

const GOOD = interruptProgram();
const PATIENCE = { timeout: 20_000 };

describeWith("chromium", "chromium", "in a browser", (executablePath) => {
  let browser = null;
  let server = null;
  beforeAll(async () => {
    [browser, server] = await Promise.all([chromium.launch({ executablePath }), startUi()]);
  }, 60_000);
  afterAll(async () => {
    server.stop();
    await browser.close();
  });

  /** A first visit. The test fails if the page throws, or asks anything of another origin. */
  async function visit(url = server.url) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin && !/^(blob|data):/.test(request.url()))
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const editor = page.getByLabel("Firmware source");
    return {
      page,
      press,
      editor,
      tab: (name) => page.getByRole("tab", { name, exact: true }).click(),
      shows: (text, selector = "body") => expect.poll(() => page.locator(selector).innerText(), PATIENCE).toMatch(text),
      async type(text) {
        await editor.press("ControlOrMeta+a");
        await page.keyboard.insertText(text);
      },
      async drop(name, content, selector = "main") {
        const make = ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([new Uint8Array(bytes)], name));
          return transfer;
        };
        const dataTransfer = await page.evaluateHandle(make, [name, [...Buffer.from(content)]]);
        await page.dispatchEvent(selector, "drop", { dataTransfer });
      },
      async download(label) {
        await press("Download");
        const [file] = await Promise.all([page.waitForEvent("download"), press(label)]);
        return readFileSync(await file.path(), "utf8");
      },
    };
  }

  async function ready(url) {
    const bench = await visit(url);
    await bench.shows("No findings", ".verdict");
    return bench;
  }

  it("opens an example, shows a mistake on its line, and clears it once mended", async () => {
    const { page, press, type, shows } = await ready();
    await press("Examples");
    await page.getByRole("button", { name: "Example 1-1" }).click();
    await shows("Example 1-1", ".title");
    const broken = interruptProgram({ setUp: "AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 16;" });
    await type(broken);
    await shows("field-overflow", ".verdict");
    await page.locator(".findings button").first().click();
    await shows(broken.split("\n")[lineOf(broken, "= 16") - 1], "[data-finding]");
    await type(GOOD);
    await shows("No findings", ".verdict");
    expect(await page.locator("[data-finding]").count()).toBe(0);
  });

  it("zooms to a sampling window, and measures between two cursors", async () => {
    const { page, press, type, shows } = await ready();
    await type(interruptProgram({ setUp: "AdcRegs.ADCTRL1.bit.ACQ_PS = 7;" }));
    await shows("ACQ_PS = 7", ".instruments");
    await press("Window");
    const timeline = page.getByLabel(/^Timeline of/);
    await expect.poll(() => timeline.getAttribute("aria-label")).toMatch(/of [\d.]+ [nµ]s/);
    await press("Measure");
    await shows(/Δ [\d.]+ ns/, ".interval");
  });

  it("plays a dropped recording", async () => {
    const { tab, type, drop, shows } = await ready();
    await type(GOOD);
    await tab("Inputs");
    await drop("scope.csv", "Zeit (ms);U (mV)\n0;2250\n1;2250\n", "[data-pin=A0]");
    await tab("Results");
    await shows(/A0.*3072/s, ".instruments [role=tabpanel]");
  });

  it("opens a dropped zip", async () => {
    const { drop, shows } = await ready();
    await drop("fw.zip", zipSync({ "fw/main.c": Buffer.from(without(GOOD, "PIEACK")) }));
    await shows("interrupt-blocked", ".verdict");
  });

  it("keeps an edit over a reload, and hands it on in a link", async () => {
    const { page, press, type, shows } = await ready();
    await type(without(GOOD, "PIEACK"));
    await shows("interrupt-blocked", ".verdict");
    await page.reload();
    await shows("interrupt-blocked", ".verdict");
    await press("Share");
    await shows("The link is");
    await (await visit(page.url())).shows("interrupt-blocked", ".verdict");
  });

  // These two hold what users have stored. They must pass unchanged in every later release.
  it("follows a link of format 1", async () => {
    const scenario = 'format: 1\nfiles: { main.c: "AdcRegs.ADCMAXCONV.all = 1;" }\ninputs: { A0: 2.25V }';
    const { tab, shows } = await ready(`${server.url}#v1=${deflateRawSync(scenario).toString("base64url")}`);
    await tab("Results");
    await shows(/A0.*3072/s, ".instruments [role=tabpanel]");
  });

  it("opens a stored workspace of format 1", async () => {
    const { page, tab, shows } = await ready();
    const files = { "main.c": "AdcRegs.ADCMAXCONV.all = 0;" };
    const settings = {
      sources: ["main.c"],
      inputs: { A1: "2.25V" },
      edits: { "main.c": "AdcRegs.ADCMAXCONV.all = 1; AdcRegs.ADCCHSELSEQ1.all = 0x11;" },
    };
    const store = (workspace) =>
      new Promise((resolve) => {
        localStorage.setItem("adc2833x.slot", "own:1 Kept");
        indexedDB.open("adc2833x").onsuccess = ({ target }) => {
          const transaction = target.result.transaction("workspaces", "readwrite");
          transaction.objectStore("workspaces").put(workspace, "own:1 Kept");
          transaction.oncomplete = () => resolve(true);
        };
      });
    await page.evaluate(store, { format: 1, title: "Kept", cwd: "/", files, settings });
    await page.reload();
    await shows("Kept", ".title");
    await tab("Results");
    await shows(/A1.*3072.*A1.*3072/s, ".instruments [role=tabpanel]");
  });

  it("gives the command line's codes for the same seed", async () => {
    const { page, tab, download } = await ready();
    await tab("Inputs");
    await page.getByLabel("Chip", { exact: true }).selectOption("typical");
    await page.getByLabel("Seed").fill("77");
    await page.getByLabel("Seed").press("Enter");
    const cwd = folderWith({ "s.yaml": await download("Scenario (YAML)") });
    const example = join(import.meta.dirname, "../examples/motor-control.yaml");
    command(["run", example, "--chip", "typical", "--seed", "77", "--csv", "given.csv"], { cwd });
    command(["run", "s.yaml", "--csv", "saved.csv"], { cwd });
    const csv = await download("Conversions (CSV)");
    expect(csv.length).toBeGreaterThan(100_000);
    expect(["given.csv", "saved.csv"].map((name) => readFileSync(join(cwd, name), "utf8") === csv)).toEqual([
      true,
      true,
    ]);
  });

  it("stays responsive in an endless run, which an edit cancels", async () => {
    const { page, tab, type, shows } = await ready();
    await tab("Inputs");
    await page.getByLabel("Run for").fill("10000s");
    await page.getByLabel("Run for").press("Enter");
    await shows("Running", ".status");
    await tab("Code");
    await type("void main(void) { nothing = 1; }");
    await shows("'nothing'", ".verdict");
  });

  it("completes a field's name, with its meaning", async () => {
    const { page, type, shows } = await ready();
    await type("AdcRegs.ADCTRL1.bit.");
    await page.keyboard.type("ACQ");
    await shows(/ACQ_PS.*window/is, ".cm-tooltip-autocomplete");
  });

  it("puts the planner's code in the editor", async () => {
    const { page, tab, shows } = await ready();
    await tab("Planner");
    await page.locator("button[type=submit]").click();
    await shows("adc2833x plan --pins", ".cm-content");
  });

  it("follows a served project on disk", async () => {
    const cwd = folderWith({ "main.c": GOOD });
    const served = await startUi(["main.c"], cwd);
    onTestFinished(served.stop);
    const { shows } = await ready(served.url);
    writeFileSync(join(cwd, "main.c"), without(GOOD, "PIEACK"));
    await shows("interrupt-blocked", ".verdict");
  });

  it("shows a report from a file, with the firmware's text as text", async () => {
    const markup = "</script><img src=x onerror=document.title=1>";
    const source = interruptProgram({ globals: "#include <stdio.h>", setUp: `puts("${markup}");` });
    const cwd = folderWith({ "main.c": without(source, "PIEACK") });
    command(["run", "main.c", "--html", "report.html"], { cwd });
    const { page, shows } = await visit(pathToFileURL(join(cwd, "report.html")).href);
    await shows("interrupt-blocked");
    await shows(markup);
    expect([await page.locator("img").count(), await page.locator("canvas").count()]).toEqual([
      0,
      expect.toSatisfy((n) => n > 1),
    ]);
  });
});
