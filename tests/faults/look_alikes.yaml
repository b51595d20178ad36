format: 1
model: faulty
commands:
  store: { wire: [0xFE, slot], fields: { slot: { range: [0, 9], offset: 0x60 } } }
  define: { wire: [0xFE, 0x64, 0x00] }
  text: { wire: [text], fields: { text: { type: text, length: [1, 8] } } }
  beep: { wire: [{ ascii: "!" }, 0x07], reply: done }
replies:
  done: { wire: [0x06] }
  key: { kind: report, wire: [code], fields: { code: { range: [1, 9] } } }
  orphan: { wire: [0x15] }
