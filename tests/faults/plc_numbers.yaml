format: 1
model: faulty
modbus:
  functions: [3]
  coils: { padded: { address: 00017 }, fine: { address: 16 } }
  discrete_inputs: { five: { address: 10001 } }
  input_registers: { five: { address: 30001 }, of_another_table: { address: 40010 } }
  holding_registers:
    five: { address: 40010 }
    six: { address: 400201 }
    in_hex: { address: 0x9C4A }
    vouched_for: { number: 440021, address: 40020 }
