import math
import sys

from lcdwire import Sc2004Pro

with Sc2004Pro.open(sys.argv[1]) as lcd:
    screen = lcd.screen(store_glyphs=16)
    for step in screen.frames(0.3):  # Flushes each turn, and outlasts a replug.
        screen.at(0, 0).print("Cuve à 21.5°C")
        screen.at(1, 0).bar(0.5 + math.cos(step / 50) / 2)
        screen.at(2, 0).marquee("Prochaine révision prévue le 3 février", step=step)
