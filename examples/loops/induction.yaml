# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: Induction motor at 900 rpm, field-oriented
sources: induction.c
plant:
  stock: induction
  probe: [speed(X1), iq(X1)]
actions:
  - { at: 110ms, plant: { load: 3 } }
for: 191ms
expect:
  findings: none
  plant:
    - { of: speed(X1), from: 100ms, to: 110ms, mean: { value: 900rpm, tolerance: 1% } }
    - { of: speed(X1), from: 190ms, to: 200ms, mean: { value: 900rpm, tolerance: 1% } }
    - { of: torque(X1), from: 190ms, to: 200ms, mean: { value: 3, tolerance: 3% } }
