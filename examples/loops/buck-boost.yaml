# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Four-switch buck-boost, 24 V or 10 V to 15 V
sources: buck-boost.c
plant:
  stock: buck-boost
  probe: [v(out), i(L1)]
actions:
  - { at: 19ms, plant: { vin: 10 } }
  - { at: 28ms, plant: { load: 6 } }
for: 31ms
expect:
  findings: none
  plant:
    - { of: v(out), from: 17ms, to: 19ms, mean: { value: 15V, tolerance: 1% } }
    - { of: v(out), from: 26ms, to: 28ms, mean: { value: 15V, tolerance: 1% } }
    - { of: v(out), from: 38ms, to: 40ms, mean: { value: 15V, tolerance: 1% } }
