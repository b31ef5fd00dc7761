format: 1
name: The tutorial's firmware, before its fix
sources: main.c
for: 1ms
expect:
  findings: [stale-result]
