format: 1
name: 12.5 MSPS into DMA buffers
sources: dma-stream.c
inputs:
  A0: sine(100kHz, 1.49V, 1.5V)
board: { chip: typical }
for: 2ms
spectrum: A0
expect:
  findings: none
  pins:
    A0: { rate: 12.5MHz }
  variables:
    started: 25
