# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: LLC, 400 V to 48 V
sources: llc.c
plant:
  stock: llc
  probe: [v(out), i(Lr)]
actions:
  - { at: 20ms, plant: { load: 6 } }
for: 19ms
expect:
  findings: none
  plant:
    - { of: v(out), from: 18ms, to: 20ms, mean: { value: 48V, tolerance: 1% } }
    - { of: v(out), from: 26ms, to: 28ms, mean: { value: 48V, tolerance: 1% } }
