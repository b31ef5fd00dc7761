format: 1
name: "Nothing converts"
sources: silent.c
inputs:
  A0: sine(200Hz, 1V, 1.5V)
  A1: 2.5V
watch: [current, voltage]
expect:
  findings: never-triggered
