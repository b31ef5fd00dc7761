import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../core/index.ts";
import { drive, leg, stageOf } from "../testing/bench.ts";
import { readDeck } from "./cards.ts";
import { givenNumber } from "./expression.ts";
import { readNetlist } from "./read.ts";

const read = (content, files = {}) =>
  readNetlist(
    readDeck({ name: "a.cir", content }, (name) =>
      Object.hasOwn(files, name) ? { name, content: files[name] } : undefined,
    ),
  );

it.each([
  ["1M", 1e-3],
  ["1MEG", 1e6],
  ["4k7", 4700],
  ["100µOhm", 1e-4],
  ["1F", 1e-15],
  ["2e-3k", 2],
  ["1mil", 25.4e-6],
  ["{ 2*(a + 1k) }", 2006],
  ["'-a**2 + 2^3'", -1],
  ["{a > 2 ? max(a, b) : 0}", 6],
  ["{twice(sqrt(16)) / 2u}", 4e6],
  ["b", 6],
])("reads %s", (text, ohms) => {
  const [resistor] = read(`*\nR1 x 0 ${text}\n.param b = 2 * a, A=3\n.func twice(x) {2*x}`).elements;
  expect(resistor.ohms / ohms).toBeCloseTo(1, 12);
});

it("reads a flag's values with their units, and refuses the one that SPICE would take for milli", () => {
  expect(["48V", "100 uH", "2MHz", "1Meg", "10m", "1F", -3].map(givenNumber)).toEqual([
    48, 1e-4, 2e6, 1e6, 0.01, 1, -3,
  ]);
  expect(() => givenNumber("1M")).toThrow(/ambiguous/);
});

const LTSPICE = `* C:\\Users\\me\\buck.asc
V1 IN 0 SINE(24 1 100) AC 1 Rser=0.1
S§hi IN N001 EPWM1A 0 MySw
D1 0 N001 D
L1 N001 OUT 100µ Ipk=5 Rser=20m mfg=Someone
C1 OUT 0 47µ V=25 Irms=0 Rser=0 Lser=0
XU1 OUT ADCINA0 divider params: ratio=10

* block symbol definitions
.subckt divider in out
R1 in out {(ratio-1)*1k}
R2 out 0 1k
.ends divider

.model D D
.lib C:\\Users\\me\\Documents\\LTspiceXVII\\lib\\cmp\\standard.dio
.model MySw SW(Ron=.01 Roff=1Meg
+ Vt=1.5 Vh=-.1) ; smooth
.tran 0 10m 0 startup
.backanno
.end
`;

const NGSPICE = `Buck into a motor
.include models.inc
.param vin=24 half={vin/2}
vin in gnd dc {vin} $ the supply
s1 in sw epwm1a 0 fet off
a1 0 sw body
l1 sw out 100u ic=0.5
l2 aux 0 10u
k1 l1 l2 0.9
raux aux 0 1k
c1 out 0 47u
i1 out 0 pulse(0 1 10u 1u 1u 5u 20u)
xm out 0 dcmotor r=1 l=2m k=0.05 j=20u
h1 adcina0 0 vin -0.1
.ic v(out)={half}
.control
run
plot v(out)
.endc
.end
`;
const MODELS = { "models.inc": ".model fet sw ron=10m\n.model body sidiode(ron=10m roff=1meg vfwd=0.7)\n" };

it("reads what LTspice writes, in UTF-16 or in its code page", () => {
  const netlist = read(LTSPICE);
  expect(netlist.elements.map(({ name }) => name)).toEqual(["V1", "S§hi", "D1", "L1", "C1", "XU1.R1", "XU1.R2"]);
  expect(netlist.elements[5]).toMatchObject({ nodes: ["out", "adcina0"], ohms: 9000 });
  expect(netlist.notes.join("\n")).toMatch(
    /standard.dio was not found.*\n.*\.tran is ignored.*\n.*MySw switches at once/,
  );
  for (const encoding of ["utf16le", "latin1"])
    expect(read(Buffer.from(LTSPICE.replaceAll("\n", "\r\n"), encoding))).toEqual(netlist);
});

it("reads what ngspice takes", () => {
  const { elements, values, initialVolts } = read(NGSPICE, MODELS);
  expect(elements.map(({ kind }) => kind).join(" ")).toBe(
    "voltage switch diode inductor inductor resistor capacitor current motor controlled",
  );
  expect([values.map(({ value }) => value), initialVolts.get("out")]).toEqual([[24, 12], 12]);
});

it("fits a junction at 0.5 A and 5 A, and says so", () => {
  const { elements, notes } = read("*\nD1 a 0 j\n.model j D(IS=1n N=1.5 RS=50m CJO=1p)");
  for (const amps of [0.5, 5])
    expect(elements[0].forward + amps * elements[0].on).toBeCloseTo(
      1.5 * 0.025865 * Math.log(amps / 1e-9) + 0.05 * amps,
      6,
    );
  expect(notes.join()).toMatch(/junction model j is fitted.*CJO of it has no effect/);
});

it("keeps each subcircuit's nodes, models and values apart", () => {
  const { elements } = read(`*\n.param r=1\nX1 a outer r=2\nX2 a outer\n.subckt outer p r=3\nX1 p m inner r={2*r}\n.ends
    .subckt inner p q r=0\nR1 p q {r}\nR2 q gpio3 1\n.ends`);
  expect(elements.map(({ name, nodes, ohms }) => [name, ...nodes, ohms].join(" "))).toEqual([
    "X1.X1.R1 a x1.m 4",
    "X1.X1.R2 x1.m gpio3 1",
    "X2.X1.R1 a x2.m 6",
    "X2.X1.R2 x2.m gpio3 1",
  ]);
});

it("says so if the title looks like an element", () => {
  expect(read("V1 a 0 5\nR1 a 0 1").notes).toEqual([expect.stringMatching(/a.cir:1: .*title/)]);
});

const doubling = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

it.each(
  [
    ["R1 a 0", /:2: something is missing: write it as R1 node node value/],
    ["R1 a 0 1 2", /:2: "2" is not understood/],
    ["R1 a 0 4,7", /:2: "7" is not understood/],
    ["R1 a 0 {x}", /:2: "x" is neither a number nor a .param/],
    ["R1 a 0 {1/0}", /:2: .* infinity/],
    ["R1 a 0 {1", /:2: this \{ has no partner/],
    ["R1 a 0 {v(a)}", /:2: .*constants only/],
    ["R1 a 0 1 tc1=2", /:2: R1 cannot have tc1/],
    ["R1 a 0 1\n\nr1 a 0 2", /:4: there is already a r1, on line 2/],
    ["R1 a 0 {p}\n.param p={q} q={p}", /:3: p is defined by itself/],
    ["C1 a 0 -1u", /:2: C1 cannot be negative/],
    ["M1 d g s s nmos", /:2: M1 is a MOSFET. Use a switch/],
    ["B1 a 0 V=v(b)", /:2: B1 is a behavioural source/],
    ["E1 a 0 value={2}", /:2: E1 must be linear/],
    ["V1 a 0 EXP(0 1)", /:2: .*not "EXP"/],
    ["V1 a 0 PWL(1 0 0 1)", /:2: .*go back/],
    ["V1 a 0 PULSE(0 1 0 1u 1u 5u 2u)", /:2: .*longer than its period/],
    ["D1 a 0 1N4148", /:2: there is no .model "1N4148"/],
    ["D1 a 0 m\n.model m SW", /:2: the model m is not of type D/],
    ["K1 L1 L2 1.01", /:2: the coupling of K1 is from -1 to 1/],
    ["X1 a b c PMSM r=1", /:2: X1 needs a value for pairs/],
    ["X1 a b c DCMOTOR r=1 l=1 k=1 j=1", /:2: write it as X1 p n DCMOTOR/],
    ["X1 a b DCMOTOR r=1 l=1 k=1 j=1 flux=1", /:2: X1 cannot have flux/],
    ["X1 a s\n.subckt s p\nX1 p s\n.ends", /:4: the subcircuit s contains itself/],
    ["X1 a s g=1\n.subckt s p\nR1 p 0 1\n.ends", /:2: the subcircuit s has no parameter g/],
    [".subckt s p\nR1 p 0 1", /:2: this .subckt has no .ends/],
    [".include none.lib", /:2: there is no file "none.lib"/],
    [".include loop", /loop:1: loop includes itself/],
    [".if 1", /:2: ".if" is not supported/],
    ["R1 a 0 1\n.ic v(a)=1", /:3: no capacitor is on the node a/],
    ["", /no elements/],
    [`R1 a 0 {${"(".repeat(9999)}1}`, /nested too deeply/],
    [
      `R1 a 0 {f40(1)}\n.func f0(x) x\n${doubling(40, (n) => `.func f${n + 1}(x) f${n}(x)+f${n}(x)`)}`,
      /steps of arithmetic/,
    ],
    [
      `X1 a s30\n.subckt s0 p\n.ends\n${doubling(30, (n) => `.subckt s${n + 1} p\nX1 p s${n}\nX2 p s${n}\n.ends`)}`,
      /at most 400 elements/,
    ],
    [doubling(90, (n) => `C${n} n${n} 0 1u`), /90 states, and at most 80/],
    [`${doubling(99, (n) => `D${n} n${n} 0 d`)}\n.model d D`, /99 switches and diodes, and at most 96/],
  ].map(([cards, message]) => [message, cards]),
)("says %s", (message, cards) => {
  expect(() => stageOf(`*\n${cards}`, {}, { loop: ".inc loop" })).toThrow(message);
});

const PIECES = [
  ..."(){}'=+-*/,;$.\n\t\0é",
  ..."0 -1 1e30 1e-30 1p 1T __proto__ constructor .ends .subckt .param K9 epwm1a gpio3 in out l1".split(" "),
];

it("runs a mutated netlist, or refuses it with its file", () => {
  const edits = fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.nat(), fc.constantFrom(...PIECES)), {
    minLength: 1,
    maxLength: 3,
  });
  const survives = (text, changes) => {
    const parts = text.match(/[\w.µ]+|[\s\S]/g);
    for (const [kind, a, b, piece] of changes) {
      const [at, other] = [a % parts.length, b % parts.length];
      if (kind === 0) parts.splice(at, 1 + (b % 3));
      else if (kind === 1) parts.splice(at, 0, ...parts.slice(other, other + 4));
      else parts[at] = kind === 2 ? parts[other] : piece;
    }
    try {
      const stage = stageOf(parts.join(""), {}, MODELS);
      drive(stage, leg(1, 1500, 0.5), 15e-6);
      for (const { pin } of stage.sensors) expect(stage.sample(pin, 15e-6)).not.toBeNaN();
    } catch (error) {
      if (!(error instanceof InputError && error.file)) throw error;
    }
  };
  fc.assert(fc.property(fc.constantFrom(LTSPICE, NGSPICE), edits, survives), {
    numRuns: Number(process.env.RUNS ?? 300),
    seed: 15,
  });
});
