format: 1
model: faulty
address: { range: [0, 9], broadcast: 0 }
commands: { clear: { wire: [1] } }
