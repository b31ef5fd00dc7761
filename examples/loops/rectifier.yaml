# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Three-phase rectifier, 230 V to 750 V
sources: rectifier.c
plant:
  stock: rectifier
  probe: [v(out), i(La)]
actions:
  - { at: 80ms, plant: { load: 100 } }
for: 131ms
expect:
  findings: none
  plant:
    - { of: v(out), from: 60ms, to: 80ms, mean: { value: 750V, tolerance: 1% } }
    - { of: v(out), from: 120ms, to: 140ms, mean: { value: 750V, tolerance: 1% } }
    # 5.6 kW from three phases of 230 V, at unity power factor
    - { of: i(La), from: 120ms, to: 140ms, rms: { value: 8.2A, tolerance: 3% } }
