format: 1
model: hardware
extends: lcdrs2
hardware:
  suply: 5 V
  interface: [RS232, TTL]
  wiring: [""]
  ratings: { Current: 4 mA, typical }
  connectors:
    J6: { pins: [VDD, VSS] }
    J7: { pins: { 1: VDD, 1: VSS, 2: "" } }
    J8: {}
  jumpers:
    JP1: Selects the baud rate
    JP2: { positions: {} }
