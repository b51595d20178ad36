// Usage: node tank.js /dev/ttyUSB0

import { setTimeout as sleep } from "node:timers/promises";
import { Sc2004Pro } from "lcdwire";

const lcd = await Sc2004Pro.open(process.argv[2]);
const screen = lcd.screen({ storeGlyphs: 16 }); // Its glyph memory wears out.
for (let step = 0; ; step++) {
  screen.at(0, 0).print("Cuve à 21.5°C");
  screen.at(1, 0).bar(0.85);
  screen.at(2, 0).marquee("Prochaine révision prévue le 3 février", step);
  if (step % 20 === 0) screen.invalidate(); // A display cannot say that it lost power.
  await screen.flush();
  await sleep(300);
}
