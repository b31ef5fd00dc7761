# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Buck, 24 V to 12 V
sources: buck.c
plant:
  stock: buck
  probe: [v(out), i(L1)]
actions:
  - { at: 20ms, plant: { load: 3 } }
for: 21ms
expect:
  findings: none
  plant:
    - { of: v(out), from: 17ms, to: 20ms, mean: { value: 12V, tolerance: 1% } }
    - { of: v(out), from: 20ms, to: 25ms, min: { min: 10V } }
    - { of: v(out), from: 27ms, to: 30ms, mean: { value: 12V, tolerance: 1% }, ripple: { max: 50mV } }
    - { of: i(L1), from: 27ms, to: 30ms, mean: { value: 4A, tolerance: 1% } }
  over:
    - { of: voltage.integral, from: 27ms, to: 30ms, mean: { value: 4, tolerance: 3% } }
