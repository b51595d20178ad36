format: 1
model: faulty
display: { rows: 2, columns: 16 }
commands:
  set_cursor:
    wire: [0xFE, row, column]
    examples:
      - { with: { row: 1, column: 5 }, bytes: FE 05 01 }
      - { with: { row: 2, column: 5 }, bytes: FE 02 05 }
      - { with: { row: 1, colum: 5 }, bytes: FE 01 05 }
      - { with: { row: 1 }, bytes: FE 01 05 }
      - { with: { row: 1, column: 010 }, bytes: FE 01 0A }
      - { with: { row: 1, column: 5 }, address: 1, bytes: FE 01 05 }
      - { with: { row: 1, column: 5 } }
