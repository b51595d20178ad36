use std::cell::RefCell;
use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use lcdwire::Link;
use lcdwire_codegen::words::{hex, parse_int};
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint;

use super::ModelArg;
use super::show_watch::Watch;
use crate::connection::{self, LineArgs};
use crate::emulated_port::EmulatedPort;
use crate::failure::{Failure, Outcome, note};
use crate::fill::fill;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// The rows, from the top. Those left out are blank
    #[arg(value_name = "LINE", allow_negative_numbers = true)]
    lines: Vec<String>,
    /// A serial port, or a gateway: tcp://HOST:PORT for raw bytes, or modbus-tcp://HOST:PORT [default: draw on the emulator]
    #[arg(long)]
    port: Option<String>,
    /// The display's address [default: the factory's]
    #[arg(long, value_name = "N", value_parser = parse_int)]
    address: Option<i64>,
    /// Read screens from stdin, each ended by a form feed, and send only the changes
    #[arg(long, conflicts_with = "lines")]
    watch: bool,
    /// With --watch, paint everything again this often, in case the display lost power
    #[arg(long, value_name = "TIME", value_parser = connection::duration, requires = "watch")]
    repaint: Option<Duration>,
    /// Print the bytes of each update, and open no port
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    line: LineArgs,
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let loaded = Arc::new(args.model.load()?);
    let interpreted = Interpreted::keep(loaded.clone());
    let model = interpreted.0;
    let address = connection::address(model, args.address)?;
    let refusal = |why| Failure::Refused(format!("cannot paint {}: {why}", model.name));
    let painting = &model.painting().map_err(refusal)?;
    let mut screen = paint::screen(interpreted).map_err(refusal)?;
    fill(&mut screen, painting, &args.lines.join("\n")).map_err(Failure::Refused)?;

    if let Some(port) = args.port.as_ref().filter(|_| !args.dry_run) {
        let link = RefCell::new(args.line.open(port, model, |link| link)?);
        let mut driver = Driver::with(interpreted, &link, address);
        if !args.watch {
            let outcome = screen.flush(&mut driver);
            return outcome.map_err(|error| connection::failure(error, port, model));
        }
        let reconnections = || link.borrow().reconnections();
        let watch = Watch::new((model, painting, screen), driver, port, &reconnections);
        return watch.run(args.repaint, || Ok(()));
    }
    let emulated = EmulatedPort::new(loaded, address)?;
    if !args.dry_run {
        note("No --port was given, so this is the emulator.");
    }
    let link = Link::over(&emulated, args.line.line(model));
    let mut driver = Driver::with(interpreted, link, address);
    let mut print = || {
        let sent = emulated.sent.take();
        let shown = if args.dry_run { hex(&sent) } else { emulated.emulator.draw() };
        writeln!(out, "{}", shown.trim_end())?;
        out.flush()
    };
    if !args.watch {
        screen.flush(&mut driver)?;
        return Ok(print()?);
    }
    Watch::new((model, painting, screen), driver, "the emulator", &|| 0).run(args.repaint, print)
}
