format: 1
model: faulty
commands:
  a: { wire: [1], effect: claer }
  b: { wire: [2], effect: backlight }
  c: { wire: [3], effect: { backlight: { of: true } } }
  d: { wire: [4, text], fields: { text: {} }, effect: write_text }
  e: { wire: [5, level], fields: { level: {} }, effect: { contrast: { level: levl } } }
