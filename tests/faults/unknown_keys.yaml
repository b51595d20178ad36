format: 1
model: faulty
dispaly: { rows: 2, columns: 16 }
commands:
  clear:
    wier: [0x01]
    colour: red
    wier: [0x02]
  home: { doc: Go home, quickly, wire: [0x02], delay:2ms }
  merged: { <<: { wire: [3] }, wire: [4] }
