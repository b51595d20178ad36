use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use lcdwire::{Bus, Error, Link, Problem};
use lcdwire_codegen::model::Painting;
use lcdwire_codegen::words::{hex, parse_int};
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint::{self, Screen};

use super::ModelArg;
use crate::connection::{self, LineArgs};
use crate::failure::{Failure, Outcome, note};
use crate::rehearsal::Rehearsal;
use crate::watch::{self, Input};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// The rows, from the top. Those left out are blank
    #[arg(value_name = "LINE", allow_negative_numbers = true)]
    lines: Vec<String>,
    /// A serial port, or tcp://HOST:PORT for a gateway [default: draw on the emulator]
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
    let interpreted = Interpreted::keep(args.model.load()?);
    let model = interpreted.0;
    let address = connection::address(model, args.address)?;
    let refusal = |why| Failure::Refused(format!("cannot paint {}: {why}", model.name));
    let painting = &model.painting().map_err(refusal)?;
    let mut screen = paint::screen(interpreted).map_err(refusal)?;
    fill(&mut screen, painting, &args.lines.join("\n")).map_err(Failure::Refused)?;

    if let Some(port) = args.port.as_ref().filter(|_| !args.dry_run) {
        let driver = Driver::with(interpreted, args.line.open(port, model, |link| link)?, address);
        return paint(args, painting, screen, driver, || Ok(()));
    }
    let rehearsal = Rehearsal::new(model, address)?;
    if !args.dry_run {
        note("No --port was given, so this is the emulator.");
    }
    let driver = Driver::with(interpreted, Link::over(&rehearsal, args.line.line(model)), address);
    paint(args, painting, screen, driver, || {
        let sent = rehearsal.sent.take();
        let shown = if args.dry_run { hex(&sent) } else { rehearsal.emulator.draw() };
        writeln!(out, "{}", shown.trim_end())?;
        out.flush()
    })
}

fn paint<B: Bus<Error: Display>>(
    args: &Args,
    painting: &Painting,
    mut screen: Screen,
    mut driver: Driver<B>,
    mut painted: impl FnMut() -> io::Result<()>,
) -> Outcome {
    if !args.watch {
        screen.flush(&mut driver)?;
        return Ok(painted()?);
    }
    let (mut number, mut failures, mut standing) = (0, 0, String::new());
    for input in watch::inputs(args.repaint) {
        let text = match input {
            Input::Screen(text) => {
                number += 1;
                text
            }
            Input::Repaint if number == 0 => continue,
            Input::Repaint => {
                screen.invalidate();
                Ok(standing.clone())
            }
        };
        let filled =
            text.and_then(|text| fill(&mut screen, painting, &text).map(|()| standing = text));
        let failure = match filled {
            Err(why) => Failure::Refused(format!("screen {number}: {why}")),
            Ok(()) => match screen.flush(&mut driver) {
                Ok(()) => {
                    painted()?;
                    continue;
                }
                Err(error @ Error::Port(_)) => return Err(error.into()),
                Err(error) => error.into(),
            },
        };
        // A first failure is a wrong setting. A later one is no reason to leave a display stale.
        if number == 1 {
            return Err(failure);
        }
        failure.report();
        failures += 1;
    }
    if failures > 0 {
        Err(Failure::Found(format!("{failures} of the updates failed")))
    } else {
        Ok(())
    }
}

fn fill(screen: &mut Screen, painting: &Painting, text: &str) -> Result<(), String> {
    let Painting { display, charset, .. } = painting;
    let (rows, columns) = (display.rows, display.columns);
    screen.clear();
    for (index, line) in text.lines().enumerate() {
        let number = index + 1;
        screen.print(line).and_then(|screen| screen.print("\n")).map_err(|error| {
            match error.problem() {
                Problem::Unshowable(character) => {
                    format!("line {number} {}", charset.refusal(character))
                }
                _ if index >= rows => {
                    format!("line {number} is below the last row; the display has {rows}")
                }
                _ => format!("line {number} is longer than the display's {columns} columns"),
            }
        })?;
    }
    Ok(())
}
