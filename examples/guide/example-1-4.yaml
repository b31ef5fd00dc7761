format: 1
name: "Example 1-4: start-stop with two triggers"
sources: example-1-4.c
for: 1ms
watch: [currents, voltages]
expect:
  findings: none
  pins:
    B2: { rate: 20kHz }
  registers:
    0: { pin: A0 }
    1: { pin: A1 }
    2: { pin: A2 }
    3: { pin: B0 }
    4: { pin: B1 }
    5: { pin: B2 }
