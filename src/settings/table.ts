// Each setting of a run. The library's options, the flags, the scenario's keys and the workbench's controls come from here.

import type { PlantModel } from "../core/index.ts";
import { PINS, type PinName, parseGpio, parsePin, type Voltage } from "../core/index.ts";
import { parseGateSource, parseSpanned, SENSE } from "./plant-values.ts";
import { parseEncoder, parseEqep, parseSciPort, parseSerialText, parseSpiAnswers } from "./port-values.ts";
import { byName, list, one, type Setting, timed } from "./shapes.ts";
import {
  asGiven,
  choice,
  DURATION,
  PATH,
  parseCrystal,
  parsed,
  parseImpedance,
  parseNumber,
  parseWire,
  type Quantity,
  quantity,
  SEED,
  SWITCH,
  SWITCH_OR_PATH,
  TEXT,
} from "./values.ts";

const pinName = (text: string): PinName => PINS[parsePin(text)];
const lowerCase = (text: string): string => text.trim().toLowerCase();

export const SETTINGS = {
  /** None means the whole of `files`. */
  sources: list(PATH, { key: "sources", help: "C files or a project, relative to this file" }),

  /** By pin: a level, a SIGNAL such as `sine(50Hz, 1V, 1.5V)` or `scope.csv:CH1`, or volts as a function of seconds. */
  inputs: byName(pinName, asGiven<Quantity | Voltage>(), {
    flag: "--in <pin=signal>",
    key: "inputs",
    group: "Inputs",
    help: "drive a pin with a level, a generator or a recording",
    example: 'A0=1.5V, "A0=sine(50Hz,1V,1.5V)" or A0=scope.csv:CH1',
    control: "none",
  }),
  /** By pin: `10k` or `10k,100pF`. */
  impedances: byName(pinName, quantity(parseImpedance), {
    flag: "--source <pin=r[,c]>",
    key: "board.source",
    group: "Inputs",
    help: "source resistance, and a capacitor at the pin",
    example: "A0=10k or A0=10k,100pF",
    control: "none",
  }),
  /** `N=LEVEL[@TIME]` */
  gpio: timed(parseGpio, asGiven<string>(), {
    flag: "--gpio <n=level[@time]>",
    key: "gpio",
    group: "Inputs",
    help: "drive a GPIO input with 0, 1 or a signal",
    example: "12=0@5ms",
    label: "GPIO inputs",
  }),
  /** `NAME=VALUE[@TIME]` */
  set: timed(String, quantity(parseNumber), {
    flag: "--set <name=value[@time]>",
    key: "set",
    group: "Inputs",
    help: "write a variable, as a debugger would",
    example: "enable=1@15ms",
    label: "Set variables",
  }),
  /** `PORT=TEXT[@TIME]`. The text has C escapes, or is `file:PATH`. */
  serial: timed(parseSciPort, parsed(parseSerialText), {
    flag: "--serial <port=text[@time]>",
    key: "serial",
    group: "Inputs",
    help: "send text with C escapes, or file:PATH, to SCI A, B or C",
    example: "A=start\\r@15ms",
    label: "Serial input",
    verbatim: true,
  }),
  /** `loopback`, or words such as `0x1234,0x5678`. */
  spi: one(quantity(parseSpiAnswers), {
    flag: "--spi <words>",
    key: "board.spi",
    group: "Inputs",
    help: "what the SPI slave answers: loopback, or words that repeat",
    example: "0x1234,0x5678",
    label: "SPI answers",
  }),
  /** By eQEP: `1000,1500rpm`. */
  encoder: byName(parseEqep, parsed(parseEncoder), {
    flag: "--encoder <n=lines,speed>",
    key: "board.encoder",
    group: "Inputs",
    help: "turn an encoder on eQEP 1 or 2; a negative speed is backwards",
    example: "1=1000,1500rpm",
    label: "Encoders",
  }),

  chip: one(choice("ideal", "typical", "worst"), {
    flag: "--chip <kind>",
    key: "board.chip",
    group: "Board",
    help: "converter errors",
    default: "ideal",
  }),
  seed: one(SEED, {
    flag: "--seed <n>",
    key: "board.seed",
    group: "Board",
    help: "which chip, and which noise",
    default: 1,
  }),
  crystal: one(quantity(parseCrystal), {
    flag: "--crystal <freq>",
    key: "board.crystal",
    group: "Board",
    help: "OSCCLK",
    default: "30MHz",
  }),
  /** `FROM=TO` */
  wires: list(parsed(parseWire), {
    flag: "--wire <from=to>",
    key: "board.wire",
    group: "Board",
    help: "join two GPIOs, as a jumper does",
    commas: true,
    example: "0=24",
  }),
  ram: one(choice("zero", "random"), {
    flag: "--ram <fill>",
    key: "board.ram",
    group: "Board",
    help: "what variables without an initialiser hold; random follows the seed",
    default: "zero",
    label: "RAM at power-up",
  }),
  /** As in `{ offset: -7, temperature: 85 }`. */
  analog: byName(String, asGiven(), {
    flag: "--analog <name=value>",
    key: "board.analog",
    group: "Board",
    help: "set one error, temperature, adclo or adcrefin",
    example: "offset=-7",
    label: "Analog errors",
  }),

  duration: one(DURATION, {
    flag: "--for <time>",
    key: "for",
    group: "Run",
    help: "simulated time from the first conversion",
    default: "20ms",
    label: "Run for",
  }),
  wait: one(DURATION, {
    flag: "--wait <time>",
    key: "wait",
    group: "Run",
    help: "how long to wait for a first conversion",
    default: "5s",
  }),
  watch: list(TEXT, {
    flag: "--watch <name>",
    key: "watch",
    group: "Run",
    help: "report a global or static variable",
    commas: true,
    control: "none",
  }),
  /** `NAME[@FROM..TO]` */
  over: list(parsed(parseSpanned), {
    flag: "--over <name[@from..to]>",
    key: "over",
    group: "Run",
    help: "report a variable's minimum, mean and maximum through time",
    example: "pid.out@25ms..30ms",
    label: "Variables over time",
    commas: true,
  }),
  spectrum: list(parsed(parsePin), {
    flag: "--spectrum <pin>",
    key: "spectrum",
    group: "Run",
    help: "measure SNR, SINAD, THD, SFDR and ENOB on a pin",
    commas: true,
    example: "A0",
  }),
  prove: one(SWITCH, {
    flag: "--prove",
    key: "prove",
    group: "Run",
    help: "try each fix as an edit in memory, and say whether it works",
    control: "none",
  }),
  profile: one(SWITCH, { flag: "--profile", key: "profile", group: "Run", help: "list the CPU's cycles by function" }),
  ignore: list(TEXT, {
    flag: "--ignore <code>",
    key: "ignore",
    group: "Run",
    help: "leave out a finding",
    commas: true,
    label: "Findings to ignore",
  }),

  /** The path of a netlist. The library also takes an object of your own. */
  plant: one(asGiven<string | PlantModel>("path"), {
    flag: "--plant <file>",
    key: "plant.netlist",
    group: "Plant",
    help: "a SPICE netlist that the firmware drives and measures",
    example: "stage.cir",
    label: "Netlist",
  }),
  stock: one(TEXT, {
    flag: "--stock <stage>",
    key: "plant.stock",
    group: "Plant",
    help: "a netlist that ships with the package",
    example: "buck, boost, buck-boost, dc-motor, inverter, pmsm, induction, rectifier or llc",
    label: "Stock stage",
  }),
  values: byName(lowerCase, asGiven(), { key: "plant.values", help: "the netlist's .params" }),
  /** `NAME=VALUE[@TIME]` */
  params: timed(lowerCase, asGiven<string>(), {
    flag: "--param <name=value[@time]>",
    key: "plant",
    group: "Plant",
    help: "set one of the netlist's .params",
    example: "load=3@30ms",
    label: "Values over time",
  }),
  /** By the netlist's node: `ePWM4A`, `!ePWM4B`, `GPIO32`, 0 or 1. */
  gates: byName(lowerCase, quantity(parseGateSource), {
    flag: "--gate <node=output>",
    key: "plant.gates",
    group: "Plant",
    help: "drive a node of the netlist from another output; ! inverts",
    example: "epwm1a=ePWM4A",
  }),
  sense: byName(pinName, SENSE, { key: "plant.sense", help: "a sensor on a pin: offset + gain x quantity" }),
  /** `NAME[@FROM..TO]` */
  probes: list(parsed(parseSpanned), {
    flag: "--probe <name[@from..to]>",
    key: "plant.probe",
    group: "Plant",
    help: "report a quantity of the plant",
    example: '"v(out)" or "i(L1)@25ms..30ms"',
    commas: true,
  }),

  includeDirs: list(PATH, {
    flag: "-I <dir>",
    key: "build.include",
    group: "Build",
    help: "add an include folder",
    label: "Include folders",
  }),
  /** None means the usual install folders. */
  ti: list(PATH, {
    flag: "--ti <dir>",
    key: "build.ti",
    group: "Build",
    help: "where TI's controlSUITE or C2000Ware is, if not in ADC2833X_TI or its usual place",
    example: "C:\\ti\\controlSUITE",
    label: "TI's packages",
  }),
  /** `NAME` or `NAME=VALUE` */
  defines: list(TEXT, {
    flag: "-D <name[=value]>",
    key: "build.define",
    group: "Build",
    help: "define a macro",
    example: "BOARD=2",
  }),
  exclude: list(TEXT, { flag: "--exclude <glob>", key: "build.exclude", group: "Build", help: "leave out sources" }),
  config: one(TEXT, {
    flag: "--config <name>",
    key: "build.config",
    group: "Build",
    help: "the project's build configuration",
  }),
  main: one(TEXT, { flag: "--main <file>", key: "build.main", group: "Build", help: "the file whose main runs" }),
  /** `false` keeps to the source, even where only the `.out` can run. */
  binary: one(SWITCH_OR_PATH, {
    flag: "--binary [file]",
    key: "build.binary",
    group: "Build",
    help: "run the project's linked .out in place of its source",
    label: "Linked program",
  }),
  call: list(TEXT, {
    flag: "--call <function>",
    key: "build.call",
    group: "Build",
    help: "the function that a snippet calls",
    commas: true,
  }),

  edits: one(asGiven<Readonly<Record<string, string>>>(), {
    help: "texts that stand in for files, by path: an editor's changes, or standard input",
  }),
  recordingFolder: one(TEXT, { help: "where recordings are looked for first" }),
  shortcuts: one(SWITCH, {
    help: "false turns off batching and the skipping of waits; the results are the same, only slower",
    default: true,
  }),
};

type Table = typeof SETTINGS;
export type SettingName = keyof Table;

type Given = { readonly [Name in keyof Table]?: Table[Name]["default"] };

/** Everything about a run but its files, as it is given. Apart from inputs given as functions, this is plain data. */
export interface RunSettings extends Given {}

/** The same, checked, with its texts read and its defaults filled in. */
export type Settings = { readonly [Name in keyof Table]: ReturnType<Table[Name]["read"]> };

export const EVERY_SETTING = Object.entries(SETTINGS) as readonly (readonly [SettingName, Setting])[];
