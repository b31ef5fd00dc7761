# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: A current held at 2 A through a load step
sources: current.c
plant:
  stock: buck
  values: { c: 22u }
  probe: [i(L1), v(out)]
actions:
  - { at: 20ms, plant: { load: 3 } }
for: 21ms
watch: [amps]
expect:
  findings: none
  plant:
    - { of: i(L1), from: 25ms, to: 30ms, mean: { value: 2A, tolerance: 2% } }
