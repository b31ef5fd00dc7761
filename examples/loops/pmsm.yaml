# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: PMSM at 1500 rpm, field-oriented
sources: pmsm.c
plant:
  stock: pmsm
  probe: [speed(X1), iq(X1)]
actions:
  - { at: 80ms, plant: { load: 0.3 } }
for: 141ms
expect:
  findings: none
  plant:
    - { of: speed(X1), from: 70ms, to: 80ms, mean: { value: 1500rpm, tolerance: 1% } }
    - { of: speed(X1), from: 140ms, to: 150ms, mean: { value: 1500rpm, tolerance: 1% } }
    - { of: iq(X1), from: 140ms, to: 150ms, mean: { value: 2.51A, tolerance: 3% } }
    - { of: id(X1), from: 140ms, to: 150ms, mean: { value: 0, tolerance: 0.1A } }
