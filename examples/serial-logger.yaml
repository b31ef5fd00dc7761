format: 1
name: Logging over the serial port
sources: serial-logger.c
inputs:
  A0: 1.5V
board:
  encoder: { 1: "1000,1500rpm" }
actions:
  - { at: 10ms, serial: { A: g } }
watch: [current, position]
expect:
  findings: none
  handlers:
    adc_isr: { count: { value: 200, tolerance: 1 } }
  serial:
    A: { baud: { value: 115200, tolerance: 1% }, received: 1, contains: "\n2048," }
  eqep:
    1: { moved: { min: 2000, max: 2100 } } # 100 counts a millisecond
