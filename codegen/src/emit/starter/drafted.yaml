# Guess: 9600 baud, 8N1. Set what the manual says, and give the display's size:
line: { baud: 9600, format: 8N1 }
# display: { kind: character, rows: 2, columns: 16 }

# The rest is drafted from the manual. Settle each `Guess`, and then remove it.
# Give the commands that paint an `effect`, so that lcdwire can emulate them and plan screens.
