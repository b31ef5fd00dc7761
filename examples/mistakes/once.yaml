format: 1
name: "The handler runs once"
sources: once.c
inputs:
  A0: sine(200Hz, 1V, 1.5V)
  A1: 2.5V
watch: [current, voltage]
expect:
  findings: interrupt-blocked
