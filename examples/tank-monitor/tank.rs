//! A tank monitor. Its argument is the port, such as `/dev/ttyUSB0`.

use std::time::Duration;

use lcdwire::Link;
use lcdwire::sc2004pro::{COLUMNS, Display, LINE, Screen};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port = std::env::args().nth(1).ok_or("name the port")?;
    let mut lcd = Display::new(Link::open(&port, LINE)?);
    let mut screen = Screen::new().rich().forgiving().store_glyphs(16);
    for step in 0.. {
        write!(screen.at(0, 0)?, "Cuve à {:.1}°C", 21.5)?;
        screen.at(1, 0)?.bar(0.85, COLUMNS)?;
        screen.at(2, 0)?.marquee("Prochaine révision prévue le 3 février", COLUMNS, step)?;
        match screen.flush(&mut lcd) {
            // A first failure is a wrong setting. After a later one, the next flush reconnects.
            Err(error) if step == 0 => return Err(error.into()),
            Err(error) => eprintln!("{error}"),
            Ok(()) => {}
        }
        std::thread::sleep(Duration::from_millis(300));
    }
    Ok(())
}
