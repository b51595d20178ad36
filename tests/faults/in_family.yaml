format: 1
model: faulty
extends: families/flawed.yaml
commands:
  reset: { wire: [0xFE, 0x01] }
