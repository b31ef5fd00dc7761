format: 1
name: "Figure 1-8: interrupt patterns"
sources: figure-1-8.c
for: 1ms
watch: codes
expect:
  findings: none
  handlers:
    adc_isr: { count: 40 }
  registers:
    0: { pin: A0 }
    1: { pin: A1 }
    2: { pin: B0 }
    3: { pin: B1 }
    4: { pin: B2 }
