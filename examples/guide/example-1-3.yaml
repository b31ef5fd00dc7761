format: 1
name: "Example 1-3: seven conversions"
sources: example-1-3.c
expect:
  findings: none
  conversions: 7
  registers:
    0: { pin: A2 }
    1: { pin: A3 }
    2: { pin: A2 }
    3: { pin: A3 }
    4: { pin: A6 }
    5: { pin: A7 }
    6: { pin: B4 }
