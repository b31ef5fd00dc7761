# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Single-phase inverter, 230 V at 50 Hz
sources: inverter.c
plant:
  stock: inverter
  probe: ["v(out,b)", i(L1)]
actions:
  - { at: 60ms, plant: { load: 50 } }
for: 101ms
expect:
  findings: none
  plant:
    - { of: "v(out,b)", from: 40ms, to: 60ms, rms: { value: 230V, tolerance: 1% } }
    - { of: "v(out,b)", from: 90ms, to: 110ms, rms: { value: 230V, tolerance: 1% } }
