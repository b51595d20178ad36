format: 1
model: faulty
fields:
  spare: { range: [0, 1] }
  round: { like: round }
commands:
  undeclared: { wire: [1, levle, other], fields: { level: {}, unused: {} } }
  twice: { wire: [2, a, a, round], fields: { a: {} } }
  overflow: { wire: [3, a, b, c], fields: { a: { range: [0, 300] }, b: { range: [0, 9], offset: 250 }, c: { range: [-1, 1], length: 2 } } }
  ranges: { wire: [4, a, b, c, d], fields: { a: { range: [9, 0] }, b: { range: [0, 5], except: [7] }, c: { range: [1, 3], step: 5 }, d: { range: [-1, 0xFFFFFFFF] } } }
  mappings: { wire: [5, a, b, c, d], fields: { a: { offset: 1 }, b: { range: [0, 8], divide: 2 }, c: { range: [0, 2], table: [1, 2] }, d: { range: [0, 1], labels: { 2: two } } } }
  choices: { wire: [6, a, b, c, d], fields: { a: { values: { x: 1, y: 1 } }, b: { values: {} }, c: { type: bool, values: { x: 1 } }, d: { values: { 1: 1, 0x1: 2 } } } }
  codecs: { wire: [7, a, b, c, d], fields: { a: { type: bcd }, b: { type: bcd, digits: 3 }, c: { mask: 0x100 }, d: { type: bool, length: 2 } } }
  texts: { wire: [8, a, b, c, d], fields: { a: { type: text, length: columns }, b: { type: text, length: [1, 4], pad: 0 }, c: { type: text, charset: asci }, d: { pad: 0 } } }
