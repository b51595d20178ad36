mod fill;
mod glyph_cache;
mod input;
mod markup;
mod style;
mod watch;

use std::cell::RefCell;
use std::ffi::OsString;
use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use lcdwire::Link;
use lcdwire_codegen::words::{hex, parse_int};
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint;

use self::{fill::Filler, glyph_cache::GlyphCache, style::Style, watch::Watch};
use super::ModelArg;
use crate::connection::{self, LineArgs};
use crate::emulated_port::EmulatedPort;
use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// The rows, from the top. Those left out are blank [default: what is piped in]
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
    /// With --watch, take each line as a screen
    #[arg(long, requires = "watch")]
    each_line: bool,
    #[command(flatten)]
    style: Style,
    /// Remember the stored glyphs in this file, so that the next run need not write them again
    #[arg(long, value_name = "FILE", requires = "store_glyphs", conflicts_with = "watch")]
    glyph_cache: Option<std::path::PathBuf>,
    /// Print the bytes of each update, and open no port
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    line: LineArgs,
}

/// No real argument can hold this.
const LINE_MARK: &str = "\0";

/// Marks arguments of `show` such as `-5 C`, which the parser would take for flags.
pub fn mark_lines(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    if arguments.get(1).is_some_and(|command| command == "show") {
        for argument in &mut arguments[2..] {
            let Some(text) = argument.to_str().filter(|text| text.starts_with('-')) else {
                continue;
            };
            let is_flag =
                text.trim_start_matches('-').starts_with(|it: char| it.is_ascii_alphabetic());
            if !is_flag && text != "--" && text != "-" {
                *argument = format!("{LINE_MARK}{text}").into();
            }
        }
    }
    arguments
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let loaded = Arc::new(args.model.load()?);
    let interpreted = Interpreted::keep(loaded.clone());
    let model = interpreted.0;
    let address = connection::address(model, args.address)?;
    let refusal = |why| Failure::Refused(format!("cannot paint {}: {why}", model.name));
    let painting = &model.painting().map_err(refusal)?;
    let mut screen = args.style.screen(paint::screen(interpreted).map_err(refusal)?, painting)?;
    let port = args.port.as_ref().filter(|_| !args.dry_run);
    let cache = args.glyph_cache.as_ref().zip(port).map(|(path, port)| {
        GlyphCache::new(path, &format!("{} on {port:?} at {address:?}", model.name))
    });
    if let Some(cache) = &cache {
        screen = screen.assume_stored(cache.read()?);
    }
    let filler = Filler { painting, style: &args.style, step: 0 };
    let text = if args.lines.is_empty() && !args.watch {
        input::piped().map_err(Failure::Refused)?
    } else {
        args.lines.join("\n").replace(LINE_MARK, "")
    };
    filler.fill(&mut screen, &text).map_err(Failure::Refused)?;

    if let Some(port) = port {
        let link = RefCell::new(args.line.open(port, model, |link| link)?);
        let mut driver = Driver::with(interpreted, &link, address);
        if !args.watch {
            if let Some(cache) = &cache {
                // A store that is cut short must not be trusted by the next run.
                cache.write([None; 8]).map_err(Failure::refused)?;
            }
            let budget = screen.writes_left();
            let outcome = screen.flush(&mut driver);
            if let Some(cache) = cache.filter(|_| outcome.is_ok()) {
                cache.write(screen.stored_glyphs()).map_err(Failure::found)?;
            }
            if screen.writes_left() < budget {
                note(
                    "note: this run wrote to glyph memory that wears out; --glyph-cache FILE saves repeats",
                );
            }
            return outcome.map_err(|error| connection::failure(error, port, model));
        }
        let reconnections = || link.borrow().reconnections();
        let watch = Watch::new((model, filler, screen), driver, port, &reconnections);
        return watch.run(args.repaint, args.each_line, || Ok(()));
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
    Watch::new((model, filler, screen), driver, "the emulator", &|| 0).run(
        args.repaint,
        args.each_line,
        print,
    )
}
