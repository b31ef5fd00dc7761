# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: The current is too high, yet the loop reads 2 A
sources: valley.c
plant:
  stock: buck
  values: { l: 270u, c: 22u, load: 4 }
  probe: [i(L1)]
watch: [amps]
expect:
  findings: ripple-bias
  variables:
    amps: { value: 2, tolerance: 1% }
  plant:
    - { of: i(L1), from: 24ms, to: 29ms, mean: { min: 2.4A } }
