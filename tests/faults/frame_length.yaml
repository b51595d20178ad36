format: 1
model: faulty
address: { range: [1, 99] }
frame: [address, { length_of: [address, body, checksum, trailer] }, body, { checksum: xor }]
commands:
  a: { wire: [1, 2] }
  b: { wire: [3, x], fields: { x: {} } }
