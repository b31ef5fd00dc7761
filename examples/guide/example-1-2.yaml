format: 1
name: "Example 1-2: simultaneous, cascaded"
sources: example-1-2.c
expect:
  findings: none
  conversions: 16
  registers:
    0: { pin: A0 }
    1: { pin: B0 }
    2: { pin: A1 }
    3: { pin: B1 }
    4: { pin: A2 }
    5: { pin: B2 }
    6: { pin: A3 }
    7: { pin: B3 }
    8: { pin: A4 }
    9: { pin: B4 }
    10: { pin: A5 }
    11: { pin: B5 }
    12: { pin: A6 }
    13: { pin: B6 }
    14: { pin: A7 }
    15: { pin: B7 }
