format: 1
name: "One pin ghosts another"
sources: ghost.c
inputs:
  A0: sine(200Hz, 1V, 1.5V)
  A1: 2.5V
watch: [current, voltage]
board:
  source: { A1: 47k }
expect:
  findings: not-settled
