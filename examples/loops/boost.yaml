# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Boost, 12 V to 24 V
sources: boost.c
plant:
  stock: boost
  probe: [v(out), i(L1)]
actions:
  - { at: 22ms, plant: { load: 12 } }
for: 26ms
expect:
  findings: none
  plant:
    - { of: v(out), from: 19ms, to: 22ms, mean: { value: 24V, tolerance: 1% } }
    - { of: v(out), from: 22ms, to: 27ms, min: { min: 22V } }
    - { of: v(out), from: 32ms, to: 35ms, mean: { value: 24V, tolerance: 1% } }
