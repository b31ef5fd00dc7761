format: 1
name: "The readings move in steps"
sources: steps.c
inputs:
  A0: sine(200Hz, 1V, 1.5V)
  A1: 2.5V
watch: [current, voltage]
expect:
  findings: stale-result
