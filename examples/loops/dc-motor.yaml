# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: DC motor at 2000 rpm
sources: dc-motor.c
plant:
  stock: dc-motor
  probe: [speed(X1), i(X1)]
actions:
  - { at: 80ms, plant: { load: 0.1 } }
for: 141ms
expect:
  findings: none
  plant:
    - { of: speed(X1), from: 70ms, to: 80ms, mean: { value: 2000rpm, tolerance: 1% } }
    - { of: speed(X1), from: 140ms, to: 150ms, mean: { value: 2000rpm, tolerance: 1% } }
    - { of: i(X1), from: 140ms, to: 150ms, mean: { value: 2.04A, tolerance: 3% } }
