# A frame with every part, and replies of every kind. Checksums were worked out with Python.
format: 1
model: framed
display: { rows: 2, columns: 8 }
address: { range: [1, 998], default: 12, broadcast: 999, type: decimal, digits: 3 }
frame: [0x02, address, { length_of: body, plus: 2 }, body, { checksum: xor, skip: 1 }, 0x03]
reply_frame: [address, body, 0x0D]
commands:
  write:
    wire: [{ ascii: W }, row, column, text]
    fields: { text: { type: text, length: [0, 8] } }
    reply: done
    effect: write_text
    examples: [{ with: { row: 1, column: 0, text: Hi }, bytes: 02 30 31 32 07 57 01 00 48 69 43 03 }]
  version:
    wire: [{ ascii: V }]
    reply: version
    effect: none
    examples: [{ address: 998, bytes: 02 39 39 38 03 56 6D 03 }]
  poll:
    wire: [0x05]
    framed: false
    reply: status
replies:
  done: { wire: [{ ascii: OK }], examples: [{ bytes: 30 31 32 4F 4B 0D }] }
  version:
    wire: [{ ascii: O }, text]
    fields: { text: { type: text, length: [1, 10] } }
  status:
    framed: false
    wire: [{ base: 0x80, mask: 0x83, bits: { busy: 0, fault: 1 } }]
    fields: { busy: { type: bool }, fault: { type: bool } }
  refused:
    kind: error
    wire: [{ ascii: E }, reason]
    fields: { reason: { type: decimal, digits: 1, labels: { 1: bad checksum } } }
  button:
    kind: report
    framed: false
    wire: [0x07, key]
    fields: { key: { values: { up: U, down: D } } }
