format: 1
model: power_up
display: { rows: 2, columns: 8 }
power_up:
  meanwhile: ["ID {address}", "{baud:9}", "{baud"]
  startup_screen: ["A\tB", "Far too long"]
  page: 0
commands:
  clear: { wire: [1] }
