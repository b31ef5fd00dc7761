# yaml-language-server: $schema=../scenario.schema.json
format: 1
name: Motor current loop at 20 kHz
sources: motor-control.c
inputs:
  A0: sine(500Hz, 1V, 1.5V)
  B0: sine(500Hz, 1V, 1.5V, -120deg)
  A1: 2.4V + sine(300Hz, 40mV, 0V)
  B1: 1.6V
for: 40ms
watch: [current, loop.out]
expect:
  findings: none
  pins:
    A0: { rate: 20kHz }
  registers:
    0: { pin: A0, range: [650, 3450] }
    3: { pin: B1, last: { value: 2184, tolerance: 35 } }
  handlers:
    control_isr: { load: { max: 10% } }
