// The same netlist and gates in ngspice. Only its text is changed, so nothing of our reader or solver is in the answer.

import { spawnSync } from "node:child_process";
import { CYCLE, type Pulses } from "./bench.ts";

/** The equations of docs/netlists.md, with each state on a capacitor of 1 F. */
const MOTORS = `
.subckt shaft t w a j=1 b=0 load=0
Bw 0 w I={(v(t)-b*v(w)-load*tanh(100*v(w)))/j}
Cw w 0 1
Ba 0 a I={v(w)}
Ca a 0 1
.ends
.subckt DCMOTOR p n r=1 l=1 k=1 j=1 b=0 load=0
Rm p x {r}
Lm x y {l}
Bm y n V={k*v(w)}
Bt t 0 V={k*i(Lm)}
Xs t w th shaft j={j} b={b} load={load}
.ends
.subckt star p1 p2 p3 vx vy ix iy
Bx vx 0 V={(2*v(p1)-v(p2)-v(p3))/3}
By vy 0 V={(v(p2)-v(p3))/sqrt(3)}
B1 p1 p3 I={v(ix)}
B2 p2 p3 I={-v(ix)/2+v(iy)*sqrt(3)/2}
.ends
.subckt PMSM p1 p2 p3 pairs=1 r=1 ld=1 lq=1 flux=1 j=1 b=0 load=0
Xp p1 p2 p3 vx vy ix iy star
Bc c 0 V={cos(pairs*v(th))}
Bs s 0 V={sin(pairs*v(th))}
Bd 0 d I={(v(vx)*v(c)+v(vy)*v(s)-r*v(d)+pairs*v(w)*lq*v(q))/ld}
Bq 0 q I={(v(vy)*v(c)-v(vx)*v(s)-r*v(q)-pairs*v(w)*(ld*v(d)+flux))/lq}
Cd d 0 1
Cq q 0 1
Bix ix 0 V={v(d)*v(c)-v(q)*v(s)}
Biy iy 0 V={v(d)*v(s)+v(q)*v(c)}
Bt t 0 V={1.5*pairs*(flux+(ld-lq)*v(d))*v(q)}
Xs t w th shaft j={j} b={b} load={load}
.ends
.subckt INDUCTION p1 p2 p3 pairs=1 rs=1 rr=1 lls=1 llr=1 lm=1 j=1 b=0 load=0
.param lr={lm+llr} sigma={lls+lm*llr/(lm+llr)}
Xp p1 p2 p3 vx vy ix iy star
Bex ex 0 V={rr/lr*(lm*v(ix)-v(fx))-pairs*v(w)*v(fy)}
Bey ey 0 V={rr/lr*(lm*v(iy)-v(fy))+pairs*v(w)*v(fx)}
Bfx 0 fx I={v(ex)}
Bfy 0 fy I={v(ey)}
Bix 0 ix I={(v(vx)-rs*v(ix)-lm/lr*v(ex))/sigma}
Biy 0 iy I={(v(vy)-rs*v(iy)-lm/lr*v(ey))/sigma}
Cfx fx 0 1
Cfy fy 0 1
Cix ix 0 1
Ciy iy 0 1
Bt t 0 V={1.5*pairs*lm/lr*(v(fx)*v(iy)-v(fy)*v(ix))}
Xs t w th shaft j={j} b={b} load={load}
.ends`;

const EDGE = 1e-9;

function translated(netlist: string): string {
  return netlist
    .replace(/^.*\badcin.*\n/gm, "")
    .replace(/ (angle|index|encoder|lines)=\S+(?!.*;)/g, "")
    .replace(/^D(\S+)/gm, "AD$1")
    .replace(/^(\.model \S+) D\(/gm, "$1 sidiode(")
    .replace(/^([LC]\S+) (\S+) (\S+) (\S+) Rser=\{(\w+)\}(.*)/gm, "$1 $2 in_$1 $4$6\nR$1 in_$1 $3 {max($5,10u)}");
}

export interface Reference {
  /** For each name. */
  readonly results: readonly { readonly mean: number; readonly rms: number }[];
  /** What ngspice says its analysis took. */
  readonly seconds: number;
}

/** `step` is the longest that it may take. */
export function ngspice(
  netlist: string,
  gates: readonly Pulses[],
  names: readonly string[],
  from: number,
  to: number,
  step: number,
  options: string = "method=gear reltol=1e-5 abstol=1e-4 vntol=1e-2 chgtol=1e-6",
): Reference {
  const pulses = gates.map(
    ({ node, period, rises, falls }) =>
      `V${node} ${node} 0 PULSE(0 3 ${rises * CYCLE} ${EDGE} ${EDGE} ${(falls - rises) * CYCLE - EDGE} ${period * CYCLE})`,
  );
  const measures = names.flatMap((name, n) => [
    `let q${n} = ${name.replace(/^speed\((.*)\)/, `v($1.w)*${30 / Math.PI}`).replace(/^torque\((.*)\)/, "v($1.t)")}`,
    ...["avg", "rms"].map((kind) => `meas tran ${kind}${n} ${kind} q${n} from=${from} to=${to}`),
  ]);
  const script = [
    `.options ${options}`,
    ".control",
    `tran ${step} ${to} 0 ${step} uic`,
    "rusage time",
    ...measures,
    ".endc",
    ".end",
  ];
  const input = [translated(netlist), MOTORS, ...pulses, ...script].join("\n");
  const { stdout, stderr } = spawnSync("ngspice", ["-b"], {
    input,
    encoding: "utf8",
    env: { ...process.env, OMP_NUM_THREADS: "1" },
  });
  const read = (name: string): number => {
    const value = Number(new RegExp(`^${name}\\s*=\\s*(\\S+)`, "m").exec(stdout)?.[1]);
    if (Number.isNaN(value) || /too small|aborted/.test(stderr)) throw new Error(`ngspice gave no ${name}: ${stderr}`);
    return value;
  };
  return {
    results: names.map((_, n) => ({ mean: read(`avg${n}`), rms: read(`rms${n}`) })),
    seconds: read("Total analysis time \\(seconds\\)"),
  };
}
