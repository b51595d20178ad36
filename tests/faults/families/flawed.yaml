format: 1
commands:
  clear: { wire: [0xFE, 0x01] }
  dim: { wire: [0xFE, 0x02, level] }
