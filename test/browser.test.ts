// The built workbench and HTML report, in real Chromium.

import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { applyPatch } from "diff";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it, onTestFinished } from "vitest";
import { controlLoop, link } from "../src/binary/testing/firmware.ts";
import { writeCoff } from "../src/binary/testing/writer.ts";
import { CATALOGUE } from "../src/findings/catalogue.ts";
import { EVERY_SETTING } from "../src/settings/index.ts";
import { useBrowser } from "./testing/browser.ts";
import { command, folderWith, ROOT, startUi } from "./testing/command.ts";
import { interruptProgram, lineOf, without } from "./testing/firmware.ts";
import { describeWith } from "./testing/programs.ts";

const GOOD = interruptProgram();
const VIEW = ".instruments [role=tabpanel]";

describeWith("chromium", "chromium", "in a browser", (executablePath) => {
  const { page, url, visit, open, press, tab, type, enter, drop, download, ...reading } = useBrowser(executablePath);
  const { shows, textOf, eventually, settled, inkOf, dropFromDisk } = reading;
  const label = (name) => page().getByLabel(name, { exact: true });
  const lanes = async () => (await page().locator(".lane-names > li").allInnerTexts()).map((text) => text.split("\n"));
  const group = (name) =>
    page()
      .locator("summary", { hasText: new RegExp(`^${name}`) })
      .click();

  describe("the code", () => {
    it("opens an example, shows a mistake on its line, and clears it once mended", async () => {
      await visit();
      await shows("No findings", ".verdict");
      await press("Examples");
      await page().getByRole("button", { name: "Example 1-1" }).click();
      await shows("Example 1-1", ".title");
      const broken = interruptProgram({ setUp: "AdcRegs.ADCCHSELSEQ1.bit.CONV01 = 16;" });
      await type(broken);
      await shows("field-overflow", ".verdict");
      await page().locator(".findings button").first().click();
      await shows(broken.split("\n")[lineOf(broken, "= 16") - 1], "[data-finding]");
      await type(GOOD);
      await shows("No findings", ".verdict");
      expect(await page().locator("[data-finding]").count()).toBe(0);
    });

    it("applies a proved fix, marks the file, downloads it three ways, and takes it back", async () => {
      // Windows' line ends and a comment in GBK, which must both survive.
      const stored = (text) =>
        Buffer.from(`// \xb2\xc9\xd1\xf9\xb5\xe7\xd1\xb9\n${text}`.replaceAll("\n", "\r\n"), "latin1");
      const broken = GOOD.replace("HISPCP.all = 3", "HISPCP.all = 1");
      await open(stored(broken));
      await press("Apply");
      await shows("No findings", ".verdict");
      await shows("● main.c", ".file");
      expect(await download("main.c, edited")).toEqual(stored(GOOD));
      expect(Buffer.from(unzipSync(await download("Edited files (zip)"))["main.c"])).toEqual(stored(GOOD));
      const patch = (await download("Changes (patch)")).toString("latin1");
      expect(applyPatch(stored(broken).toString("latin1"), patch)).toBe(stored(GOOD).toString("latin1"));
      await press("Undo");
      await shows("clock-too-fast", ".verdict");
      expect(await textOf(".file")).toBe("main.c");
    });

    it("sets the flag that a finding suggests", async () => {
      await open(interruptProgram({ setUp: "while (GpioDataRegs.GPADAT.bit.GPIO12 == 1) {}" }), "wait: 30ms");
      await shows("waiting-for-input", ".verdict");
      await page().getByRole("button", { name: "Set --gpio 12=0" }).first().click();
      await shows("No findings", ".verdict");
    });

    it("completes a field's name, with its meaning", async () => {
      await open(GOOD);
      await type("AdcRegs.ADCTRL1.bit.");
      await page().keyboard.type("ACQ");
      await shows(/ACQ_PS.*window/is, ".cm-tooltip-autocomplete");
    });

    it("puts the planner's code in the editor", async () => {
      await open(GOOD);
      await tab("Planner");
      await press("Write the code");
      await shows("adc2833x plan --pins", ".cm-content");
    });

    it("links a finding to its section of the manual", async () => {
      await open(without(GOOD, "PIEACK"));
      const [manual] = await Promise.all([
        page().context().waitForEvent("page"),
        label("interrupt-blocked in the manual").click(),
      ]);
      expect(await manual.locator(":target + h3").innerText()).toMatch(/^interrupt-blocked/);
      const anchors = await manual.locator("a[id]").evaluateAll((all) => all.map(({ id }) => id));
      expect(Object.keys(CATALOGUE).filter((code) => !anchors.includes(code))).toEqual([]);
      await manual.close();
    });

    it("decodes pasted registers", async () => {
      await open(GOOD);
      await tab("Decode");
      // 150 MHz / 2, with no divider in the ADC.
      await page().getByLabel("as copied").fill("HISPCP = 1\nADCTRL3 = 0x00E0");
      await shows(/clock-too-fast.*75 MHz/s, ".decoded");
    });
  });

  describe("the scope", () => {
    it("zooms to a sampling window, and measures between two cursors", async () => {
      await open(interruptProgram({ setUp: "AdcRegs.ADCTRL1.bit.ACQ_PS = 7;" }));
      await shows(/Window\s320 ns/, ".summary");
      await press("Window");
      await eventually(() =>
        page()
          .getByLabel(/^Timeline of/)
          .getAttribute("aria-label"),
      ).toMatch(/of [\d.]+ [nµ]s/);
      await press("Measure");
      await shows(/Δ [\d.]+ ns/, ".interval");
    });

    it("holds a value until it changes, to the end of the run", async () => {
      await open(without(GOOD, "PIEACK"), "watch: code");
      await press("Whole run");
      const ink = await inkOf("code");
      // It is 0 until the only pass, at about a third of the run.
      for (const heights of ink.slice(5, ink.length / 4))
        expect(Math.min(...heights)).toSatisfy((y) => y > 0.75 && y < 1);
      for (const heights of ink.slice(ink.length / 2, -1))
        expect(Math.max(...heights)).toSatisfy((y) => y < 0.25 && y > 0);
    });

    it.each([
      ["no gap when every pass ran", "", 0],
      ["one gap for one missed pass in 2,000", "if (++passes == 1000) { DINT; DELAY_US(230); EINT; }", 1],
    ])("shows a dense lane with %s", async (_, stall, gaps) => {
      const loop = `for (;;) { while (!ran) {} ran = 0; ${stall} }`;
      await open(
        interruptProgram({ globals: "volatile int ran = 0, passes = 0;", handler: "ran = 1;", loop }),
        "for: 200ms",
      );
      await press("Whole run");
      const band = (await inkOf("adc_isr")).map((heights) => (heights.length > 0 ? "#" : " ")).join("");
      expect(band.slice(40, -3).match(/ +/g) ?? []).toEqual(Array(gaps).fill("   "));
    });

    it("shows a spike of one row in a long recording", async () => {
      const rows = Array.from({ length: 10_000 }, (_, i) => `${i}e-6,${i === 7777 ? 2.9 : 0.5}`);
      await open(GOOD, "inputs: { A0: spike.csv }\nfor: 200ms", { "spike.csv": `t,v\n${rows.join("\n")}` });
      await press("Whole run");
      const tall = (await inkOf("A0")).filter((heights) => Math.min(...heights) < 0.2 && Math.min(...heights) > 0);
      expect(tall.length).toSatisfy((columns) => columns === 1 || columns === 2);
    });

    it("traces what is typed, and overlays, scales and enlarges it", async () => {
      const globals = "struct { float volts[2]; } seen = { 0 };";
      await open(interruptProgram({ globals, handler: "seen.volts[1] = AdcMirror.ADCRESULT0 * (3.0f / 4096);" }));
      await press("Traces");
      await enter("Add a trace", "seen.volt");
      await shows("there is no .volt", ".adder");
      await press("Remove seen.volt");
      await enter("Add a trace", "seen.volts[1]");
      await page().getByRole("checkbox", { name: "A0 code" }).check();
      await page().keyboard.press("Escape");
      await settled();
      await press("Next trigger");
      await eventually(async () => (await lanes()).slice(-3)).toEqual([
        ["seen.volts[1]", "0.75"],
        ["A0", "0.75 V"],
        ["A0 code", "1024"],
      ]);
      await press("seen.volts[1]");
      await enter("Unit of seen.volts[1]", "V");
      await enter("Bottom of seen.volts[1]", "0.7");
      await enter("Top of seen.volts[1]", "1.7");
      expect(Math.min(...(await inkOf("seen")).at(-5))).toBeGreaterThan(0.7);
      await page().getByLabel("Overlay on").selectOption({ label: "A0" });
      expect((await lanes()).at(-2)).toEqual(["seen.volts[1]", "0.75 V", "A0", "0.75 V"]);
      await press("A0");
      await press("Fill the window with this lane");
      expect([(await lanes()).length, (await label("Timeline").boundingBox()).width]).toEqual([1, 1366]);
      await press("Leave the full window");
      await press("Traces");
      await press("Overlay all");
      expect((await lanes()).at(-1).length).toBe(6);
      await press("Traces");
      await press("Stack all");
      expect((await lanes()).slice(-3).map(([name]) => name)).toEqual(["seen.volts[1]", "A0", "A0 code"]);
    });
  });

  describe("a closed loop", () => {
    it("marks the samples of the gallery's mistake at the bottom of the ripple", async () => {
      await open(GOOD);
      await press("Examples");
      await page().getByRole("button", { name: "The current is too high" }).click();
      await shows("ripple-bias", ".verdict");
      await press("Triggers");
      await shows(/A0 samples i\(L1\): code \d+, which stands for (2|1\.99)/, ".story");
      // Only a marker is five pixels both wide and high.
      const thick = (await inkOf("i(L1)")).map((heights) => (heights.length >= 5 ? heights : []));
      const markers = thick.flatMap((heights, x) =>
        heights.filter((y) => [1, 2, 3, 4].every((on) => thick[x + on]?.includes(y))),
      );
      expect(markers.length).toBeGreaterThan(3);
      expect(Math.min(...markers)).toBeGreaterThan(0.8);
    });

    it("takes a stock stage, a value, a probe and an edit of the netlist", async () => {
      await open(GOOD, "for: 2ms");
      await tab("Settings");
      await group("Plant");
      await label("Stage").selectOption("buck");
      await enter("Value of vin", "40");
      await press("Traces");
      await enter("Add a trace", "v(in)");
      await eventually(lanes).toContainEqual(["v(in)", "40 V"]);
      await page().keyboard.press("Escape");
      await press("Edit its netlist");
      await type((await textOf(".cm-line")).replace("V1 in 0 {vin}", "V1 in 0 {vin/4}"));
      await eventually(lanes).toContainEqual(["v(in)", "10 V"]);
    });
  });

  describe("the debugger", () => {
    const source = interruptProgram({
      globals: "Uint16 passes = 0;",
      handler: "code = AdcMirror.ADCRESULT0;\npasses++;",
    });
    const gutter = (text) =>
      page()
        .locator(".cm-lineNumbers > *")
        .getByText(`${lineOf(source, text)}`, { exact: true })
        .click();
    const row = (name) => `.variables tr:has(> th:text-is("${name}"))`;

    it("marks a line's passes, steps both ways, and goes to who wrote a variable", async () => {
      await open(source);
      await gutter("passes++");
      await shows("200 times", ".marks");
      for (let i = 0; i < 3; i++) await press("Next pass");
      await shows("2 → 3", row("passes"));
      await shows("pass 3 of 200", ".story");
      await press("Previous pass");
      await shows("1 → 2", row("passes"));
      await press("Next statement");
      await shows("RST_SEQ1", ".cm-line.is-running");
      await press("Who wrote code?");
      await shows("code = AdcMirror", ".cm-line.is-running");
      await page().keyboard.press("Shift+F10");
      await shows("interrupt void adc_isr", ".cm-line.is-running");
      await press("Previous statement");
      await shows(/main\(\)/, ".where");
    });

    it("shows a whole register, and goes to who wrote a field", async () => {
      await open(source);
      await tab("Registers");
      for (let i = 0; i < 3; i++) await press("Next trigger");
      await page().getByText("ADCTRL2", { exact: true }).click();
      const fields = page().locator(".register li");
      const { y, height } = await fields.last().boundingBox();
      expect([await fields.count(), y + height < 768]).toEqual([12, true]);
      const before = Number.parseFloat(await textOf(".instant"));
      await press("Who wrote RST_SEQ1?");
      await shows("RST_SEQ1 = 1", ".cm-line.is-running");
      // The pass before, at 10 kHz, and not the first.
      expect(before - Number.parseFloat(await textOf(".instant"))).toBeCloseTo(0.1, 2);
    });
  });

  describe("the set-up", () => {
    it("has a control for every flag, and one of them sets a variable", async () => {
      await open(
        interruptProgram({ globals: "volatile int go = 0;", setUp: "while (!go) {}" }),
        "wait: 30ms\nplant: { stock: buck }",
      );
      await tab("Settings");
      const flags = await page()
        .locator(".setting")
        .evaluateAll((all) => all.map(({ title }) => title));
      const missing = EVERY_SETTING.filter(([, { flag }]) => flag && !flags.some((title) => title.includes(flag)));
      expect(missing.map(([name]) => name)).toEqual(["inputs", "impedances", "watch", "prove"]);
      await group("Inputs");
      await enter("Set variables", "go=1@15ms");
      await shows("No findings", ".verdict");
    });

    it("takes a define, serial input and an encoder from their controls", async () => {
      const source = readFileSync(join(ROOT, "examples/serial-logger.c"), "utf8");
      await open(`#ifndef BOARD\n#error no board\n#endif\n${source}`, "wait: 30ms");
      await tab("Settings");
      await group("Build");
      await enter("Defines", "BOARD");
      await group("Inputs");
      await enter("Encoders", "1=1000,1500rpm");
      await shows("waiting-for-input", ".verdict");
      await enter("Serial input", "A=g@10ms");
      await tab("Results");
      await shows(/SCI-A\s+114,329\s+\d+\s+1\s.*eQEP1\s+[1-9]/s, VIEW);
    });

    it("plays a dropped recording, and offers its channels", async () => {
      await open(GOOD);
      await tab("Inputs");
      await drop({ "scope.csv": "Zeit (ms);U1 (mV);U2 (mV)\n0;2250;1500\n1;2250;1500\n" }, "[data-pin=A0]");
      await tab("Results");
      await shows(/A0.*3072/s, VIEW);
      await label("Channel on A0").selectOption({ index: 2 });
      await shows(/A0.*2048/s, VIEW);
    });

    it("dims the old figures in a long run, stops it, and lets an edit cancel it", async () => {
      await open(GOOD);
      await tab("Settings");
      await enter("Run for", "10000s");
      await eventually(() => label("Summary").evaluate((summary) => getComputedStyle(summary).opacity)).toBe("0.4");
      await press("Stop");
      await shows("interrupted at", ".summary");
      await enter("Run for", "20000s");
      await shows("Running", ".status");
      await tab("Code");
      await type("void main(void) { nothing = 1; }");
      await shows("'nothing'", ".verdict");
    });

    it("gives the command line's codes for the same seed", async () => {
      await open(GOOD, "inputs: { A0: 'sine(500Hz, 1V, 1.5V) + noise(2mV)' }");
      await tab("Settings");
      await group("Board");
      await label("Chip").selectOption("typical");
      await enter("Seed", "77");
      const cwd = folderWith({ "s.yaml": await download("Scenario (YAML)") });
      expect(command(["run", "s.yaml", "--csv", "saved.csv", "--json"], { cwd }).json().board).toMatchObject({
        chip: "typical",
        seed: 77,
      });
      const csv = String(await download("Conversions (CSV)"));
      expect([csv.split("\n").length > 200, csv]).toEqual([true, readFileSync(join(cwd, "saved.csv"), "utf8")]);
    });
  });

  describe("files and links", () => {
    const store = (slot, workspace) =>
      page().evaluate(
        ([slot, workspace]) =>
          new Promise((resolve) => {
            localStorage.setItem("adc2833x.slot", slot);
            indexedDB.open("adc2833x").onsuccess = ({ target }) => {
              const transaction = target.result.transaction("workspaces", "readwrite");
              transaction.objectStore("workspaces").put(workspace, slot);
              transaction.oncomplete = () => resolve(true);
            };
          }),
        [slot, workspace],
      );

    it("opens a dropped zip", async () => {
      await open(GOOD);
      await drop({ "fw.zip": zipSync({ "fw/main.c": Buffer.from(without(GOOD, "PIEACK")) }) });
      await shows("interrupt-blocked", ".verdict");
    });

    it("runs a dropped .out, lists its instructions with their cycles, and follows a rebuild", async () => {
      const linked = (setUp) => writeCoff(link(controlLoop({ setUp, work: "NOP; MOVL XAR4,#0x1234" })));
      const path = join(folderWith({ "app.out": linked("") }), "app.out");
      await open(GOOD);
      await dropFromDisk(path);
      await shows(/Window\s280 ns/, ".summary");
      await press("Show its instructions");
      await eventually(async () => {
        await press("Next event");
        return textOf(".story");
      }).toMatch("adc_isr() is entered");
      await press("Next instruction");
      await shows("adc_isr()", ".where");
      // SPRU430E gives these 1 and 8 cycles.
      await shows(/NOP\s+1\s.*IRET\s+8/s, ".listing");
      writeFileSync(path, linked("MOVW DP,#0x1C4; MOV @0,#0xF00"));
      await shows(/Window\s640 ns/, ".summary");
    });

    it("keeps an edit over a reload, and hands it on in a link", async () => {
      await open(GOOD);
      await type(without(GOOD, "PIEACK"));
      await shows("interrupt-blocked", ".verdict");
      await page().reload();
      await shows("interrupt-blocked", ".verdict");
      await press("Share");
      await shows("The link is");
      await visit(page().url());
      await shows("interrupt-blocked", ".verdict");
    });

    // These three hold what users have stored. What they store must stay as it is in every later release.
    it("follows a link of format 1", async () => {
      const scenario = 'format: 1\nfiles: { main.c: "AdcRegs.ADCMAXCONV.all = 1;" }\ninputs: { A0: 2.25V }';
      await visit(`${url()}#v1=${deflateRawSync(scenario).toString("base64url")}`);
      await tab("Results");
      await shows(/A0.*3072/s, VIEW);
    });

    it("opens a stored workspace of format 1", async () => {
      await open(GOOD);
      const files = { "main.c": "AdcRegs.ADCMAXCONV.all = 0;" };
      const settings = {
        sources: ["main.c"],
        inputs: { A1: "2.25V" },
        edits: { "main.c": "AdcRegs.ADCMAXCONV.all = 1; AdcRegs.ADCCHSELSEQ1.all = 0x11;" },
      };
      await store("own:1 Kept", { format: 1, title: "Kept", cwd: "/", files, settings });
      await page().reload();
      await shows("Kept", ".title");
      await tab("Results");
      await shows(/A1.*3072.*A1.*3072/s, VIEW);
    });

    it("opens the stored edits of a served project, and follows it on disk", async () => {
      const cwd = folderWith({ "main.c": GOOD });
      const served = await startUi(["main.c"], cwd);
      onTestFinished(async () => {
        await page().goto("about:blank");
        served.stop();
      });
      await visit(served.url);
      await shows("No findings", ".verdict");
      const top = realpathSync(cwd).replaceAll("\\", "/");
      const given = {
        inputs: {},
        impedances: {},
        analog: {},
        watch: [],
        call: [],
        spectrum: [],
        ignore: [],
        sources: ["main.c"],
      };
      const settings = { ...given, edits: { "main.c": GOOD.replace("HISPCP.all = 3", "HISPCP.all = 1") } };
      const files = { [`${top}/main.c`]: GOOD };
      await store(`served:${JSON.stringify([top, given])}`, { format: 1, title: "main.c", cwd: top, files, settings });
      await page().reload();
      await shows("clock-too-fast", ".verdict");
      writeFileSync(join(cwd, "main.c"), without(GOOD, "PIEACK"));
      await shows("interrupt-blocked", ".verdict");
    });

    it("shows a report from a file, with the scope's traces, and the firmware's text as text", async () => {
      const markup = "</script><img src=x onerror=document.title=1>";
      const source = interruptProgram({ globals: "#include <stdio.h>", setUp: `puts("${markup}");` });
      const cwd = folderWith({
        "main.c": without(source, "PIEACK"),
        "rc.cir": "Divider\nV1 in 0 3\nR1 in adcina0 3k\nR2 adcina0 0 1k\n",
      });
      command(["run", "main.c", "--watch", "code", "--plant", "rc.cir", "--probe", "v(in)", "--html", "report.html"], {
        cwd,
      });
      await visit(pathToFileURL(join(cwd, "report.html")).href);
      await shows("interrupt-blocked");
      await shows(markup);
      await press("Next trigger");
      expect([await page().locator("img").count(), await lanes()]).toEqual([
        0,
        expect.arrayContaining([
          ["v(in)", "3 V"],
          ["code", "1024"],
        ]),
      ]);
    });
  });
});
