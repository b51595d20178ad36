# Commands that may and may not be sent twice, and one that needs a pause.
format: 1
model: then
replies:
  ok: { wire: [6] }
  busy: { wire: [0x15], kind: error }
  failed: { wire: [0x16, why], fields: { why: { values: { hot: 7, cold: 9 } } }, kind: error }
commands:
  toggle: { wire: [1], reply: ok, effect: toggle_dim }
  store: { wire: [2], reply: ok, nonvolatile: true }
  light: { wire: [3], reply: ok }
  reset: { wire: [4], delay: 500ms }
