format: 1
model: faulty
charsets:
  clash: { range: [0x20, 0x7E], map: { "€": [0x7C, 0x65] } }
  twice: { map: { "ab": 1, "b": 9 } }
  beyond: { map: { "ab": 0xFF } }
  unpaired: { map: { "ab": [1, 2] } }
  wide: { characters: "€" }
  empty: {}
  escaped: { characters: a, map: { b: [1, 2] } }
commands: { say: { wire: [1, text], fields: { text: { type: text, charset: escaped, length: 4, pad: 2 } } } }
