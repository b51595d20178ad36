format: 1
model: wired
extends: ../examples/panel.yaml
hardware:
  interface: RS485
  supply: 9 to 15 V DC
  ratings: { Current: 35 mA }
  wiring: [Terminate both ends of the bus.]
  connectors:
    J1:
      doc: Screw terminals.
      pins: { 1: Supply, 2: Ground, 3: RS485 A, 4: RS485 B }
  jumpers:
    JP1:
      positions: { fitted: Terminates the bus, open: No termination }
  unknown: [The pins of J2.]
  source: Manual, section 3
