# yaml-language-server: $schema=../../scenario.schema.json
format: 1
name: What a board could settle
sources: board-check.c
inputs:
  A0: 0V
  A1: 1.5V
for: 100ms
ignore: unconverted-result
watch: [done, mismatches, checks]
expect:
  findings: none
  variables:
    done: 13
    mismatches: 0
