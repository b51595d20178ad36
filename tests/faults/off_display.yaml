format: 1
model: faulty
display: { rows: 4, columns: 20 }
commands:
  move: { wire: [1, row, column], fields: { row: { range: [1, 4] } }, effect: move_cursor }
  wipe: { wire: [2, x], fields: { x: {} }, effect: { clear_column: { column: x } } }
  last: { wire: [3], effect: { clear_row: { row: 4 } } }
  jump: { wire: [4, place], fields: { place: {} }, effect: move_cursor }
  fine: { wire: [5, row], fields: { row: { like: row, offset: 1 } }, effect: clear_row }
