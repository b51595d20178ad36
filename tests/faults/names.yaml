format: 1
model: faulty
charsets: { main: { range: [32, 126] } }
commands:
  7seg: { wire: [1] }
  set_cursor: { wire: [2] }
  setCursor: { wire: [3] }
  pins: { wire: [4, pin1, pin_1], fields: { pin1: {}, pin_1: {} } }
  mode: { wire: [5, mode], fields: { mode: { values: { fast: 0, FAST: 1 } } } }
  speed: { wire: [6, speed], fields: { speed: { values: { 2x: 0, slow: 1 } } } }
