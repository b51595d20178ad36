# Its type `x` and the command `x` of the model `size` both want to be `size_encode_x`.
format: 1
model: size_encode
fields:
  x: { values: { a: 0 } }
commands:
  y: { wire: [1, x] }
