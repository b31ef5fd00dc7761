// A deliberately naive ADC that visits every CPU cycle and every clock edge, and shares no code with the real one.
// Inputs are steady, so a result register just holds the number of its pin.

const bit = (word, n) => (word >> n) & 1;

export class NaiveAdc {
  now = 0;
  edge = 0;
  words = new Array(32).fill(0);
  results = new Array(16).fill(undefined);
  conversions = [];
  interrupts = [];
  sequencers = [0, 1].map((n) => ({
    n,
    soc: undefined,
    busy: false,
    shown: 0,
    pointer: 0,
    flag: false,
    eos: false,
    displaced: false,
  }));
  counter = 0;
  running = undefined;
  window = undefined;
  flight = [];
  flagsDue = [];

  /** `period` is the CPU cycles in an ADCCLK period, an even number. */
  constructor(period) {
    this.period = period;
  }

  get cascaded() {
    return bit(this.words[0], 4);
  }

  get continuous() {
    return bit(this.words[0], 6);
  }

  control({ n }, seq1Bit) {
    return bit(this.words[1], n === 0 ? seq1Bit : seq1Bit - 8);
  }

  maxConv({ n }) {
    return n === 0 ? this.words[2] & 15 : (this.words[2] >> 4) & 7;
  }

  sees(sequencer) {
    return sequencer.soc !== undefined && this.now - sequencer.soc >= this.period / 2;
  }

  read(offset) {
    const [a, b] = this.sequencers;
    if (offset === 1) return this.words[1] | ((a.soc !== undefined) << 13) | ((b.soc !== undefined) << 5);
    if (offset === 7) return a.shown | (b.shown << 4) | (this.counter << 8);
    if (offset === 0x19) return a.flag | (b.flag << 1) | (a.busy << 2) | (b.busy << 3) | (a.eos << 6) | (b.eos << 7);
    return this.words[offset];
  }

  write(offset, value) {
    if (offset === 0x19) for (const sequencer of this.sequencers) sequencer.flag &&= !bit(value, 4 + sequencer.n);
    const enabled = this.sequencers.map((sequencer) => this.control(sequencer, 11));
    this.words[offset] = value & ({ 0: 0x3ff0, 1: 0x8d8d, 2: 0x7f, 24: 0xff, 25: 0 }[offset] ?? 0xffff);
    if (offset !== 1) return;
    for (const sequencer of this.sequencers) {
      const bits = sequencer.n === 0 ? value >> 8 : value;
      if (!this.control(sequencer, 10)) sequencer.eos = false;
      if (sequencer.flag && !enabled[sequencer.n] && this.control(sequencer, 11))
        this.interrupts.push([this.now, sequencer.n + 1]);
      if (sequencer.n === 1 && this.cascaded) continue;
      if (bit(bits, 6)) this.reset(sequencer);
      else if (!bit(bits, 5)) sequencer.soc = undefined;
      else sequencer.soc ??= this.now;
    }
  }

  reset(sequencer) {
    if (sequencer.busy) Object.assign(this, { running: undefined, window: undefined, flight: [], counter: 0 });
    Object.assign(sequencer, { soc: undefined, busy: false, shown: 0, pointer: 0, displaced: false });
  }

  trigger(line) {
    const [a, b] = this.sequencers;
    const control = this.words[1];
    const first =
      line === "soca" ? bit(control, 8) : line === "external" ? bit(control, 7) : this.cascaded && bit(control, 15);
    const sequencer = first ? a : line === "socb" && !this.cascaded && bit(control, 0) ? b : undefined;
    if (sequencer) sequencer.soc ??= this.now;
  }

  advance(cycles) {
    for (let i = 0; i < cycles; i++) {
      this.now++;
      for (const { sequencer } of this.flagsDue.filter(({ cycle }) => cycle === this.now)) {
        if (!sequencer.flag && this.control(sequencer, 11)) this.interrupts.push([this.now, sequencer.n + 1]);
        sequencer.flag = true;
      }
      this.flagsDue = this.flagsDue.filter(({ cycle }) => cycle > this.now);
      if (this.now % this.period !== this.period / 2) continue;
      this.edge++;
      this.retire();
      this.closeWindow();
      this.openWindow();
      this.grant();
    }
  }

  retire() {
    if (this.flight[0]?.due !== this.edge) return;
    const { pin, register, sampled, step } = this.flight.shift();
    this.results[register] = pin;
    this.conversions.push([sampled, this.now, pin, register]);
    if (!step) return;
    const { sequencer } = step;
    sequencer.shown = step.nextState;
    if (this.counter > 0) this.counter--;
    if (!step.last) return;
    if (this.control(sequencer, 10)) sequencer.eos = !sequencer.eos;
    if (!sequencer.eos) this.flagsDue.push({ sequencer, cycle: this.now + 2 });
    if (step.reload !== undefined) {
      this.counter = step.reload;
    } else {
      sequencer.busy = false;
      this.running = undefined;
    }
  }

  closeWindow() {
    if (this.window?.closes !== this.edge) return;
    const { pins, register, step } = this.window;
    pins.forEach((pin, half) => {
      this.flight.push({
        due: this.edge + 4 + half,
        pin,
        register: register + half,
        sampled: this.now,
        step: half === pins.length - 1 && step,
      });
    });
  }

  openWindow() {
    const run = this.running;
    if (run?.opens !== this.edge) return;
    const { sequencer } = run;
    if (run.left === 0) {
      if (this.continuous && !bit(this.words[0], 5)) sequencer.pointer = 0;
      run.step.nextState = sequencer.pointer;
      const yields = sequencer.n === 1 && this.sees(this.sequencers[0]);
      sequencer.displaced = this.continuous && yields;
      if (!this.continuous || yields) return;
      if (this.sees(sequencer)) sequencer.soc = undefined;
      run.step.reload = this.maxConv(sequencer);
      run.left = run.step.reload + 1;
    }
    const size = this.cascaded ? 16 : 8;
    const state = 8 * sequencer.n + sequencer.pointer;
    const select = (this.words[3 + (state >> 2)] >> (4 * (state & 3))) & 15;
    const acqPs = (this.words[0] >> 8) & 15;
    const pairs = bit(this.words[0x18], 0);
    const register = pairs ? 8 * sequencer.n + ((2 * sequencer.pointer) % size) : state;
    sequencer.pointer = (sequencer.pointer + 1) % (pairs ? size / 2 : size);
    run.step = { sequencer, last: --run.left === 0, nextState: sequencer.pointer };
    run.opens = this.edge + acqPs + 2 + pairs;
    this.window = {
      closes: this.edge + acqPs + 1,
      pins: pairs ? [select & 7, select | 8] : [select],
      register,
      step: run.step,
    };
  }

  grant() {
    if (this.running) return;
    if (!this.continuous) for (const each of this.sequencers) each.displaced = false;
    const sequencer = this.sequencers.find((each) => this.sees(each) || each.displaced);
    if (!sequencer) return;
    if (this.sees(sequencer)) sequencer.soc = undefined;
    Object.assign(sequencer, { busy: true, displaced: false });
    this.counter = this.maxConv(sequencer);
    this.running = { sequencer, left: this.counter + 1, opens: this.edge + 2 };
  }
}
