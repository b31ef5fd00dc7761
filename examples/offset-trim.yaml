format: 1
name: "Example 1-5: trimming the offset"
sources: offset-trim.c
inputs:
  A0: 0V
board:
  analog: { offset: -14.5, noise: 1 }
for: 5ms
watch: trim
expect:
  findings: none
  variables:
    trim: 15
