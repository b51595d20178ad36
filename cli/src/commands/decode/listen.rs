//! Listens to a live line. Nothing here sends.

use std::io;
use std::time::{Duration, Instant};

use lcdwire::{Link, PortError, PortOptions};
use lcdwire_audit::capture::{Chunk, Time};
use lcdwire_audit::monitor::SILENCE;
use lcdwire_codegen::model::Model;
use lcdwire_host::drive;

use crate::connection::{Level, MODBUS_TCP, RAW_TCP, catch_signals, is_interrupted, line_format};
use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
#[command(next_help_heading = "Line")]
#[group(multiple = true, requires = "port", conflicts_with_all = ["file", "hex"])]
pub struct LineArgs {
    /// The baud rate [default: the factory's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(50..))]
    baud: Option<u32>,
    /// Data bits, parity and stop bits, such as 8E1 [default: the factory's]
    #[arg(long, value_name = "FORMAT", value_parser = line_format)]
    line_format: Option<String>,
    /// The level of RTS at which an RS485 converter sends; RTS is held at the other [default: high]
    #[arg(long, value_name = "LEVEL")]
    rs485_rts: Option<Level>,
    /// Hold DTR at this level [default: high]
    #[arg(long, value_name = "LEVEL")]
    dtr: Option<Level>,
}

impl LineArgs {
    fn options(&self) -> PortOptions {
        let mut options = PortOptions::new().__only_listening();
        if let Some(level) = self.rs485_rts {
            options = options.rs485_rts(level == Level::High);
        }
        self.dtr.map_or(options, |level| options.dtr(level == Level::High))
    }
}

/// Hands `take` what comes, or `None` for a silence, until a signal or the port's loss, which it gives.
pub fn listen(
    port: &str,
    args: &LineArgs,
    model: &Model,
    mut take: impl FnMut(Option<Chunk>) -> io::Result<()>,
) -> Outcome<Option<PortError>> {
    if let Some(address) = port.strip_prefix(MODBUS_TCP) {
        return Err(Failure::Refused(format!(
            "a Modbus TCP gateway sends only answers to its own client, so there is nothing to \
             listen to; for one that passes raw bytes, write {RAW_TCP}{address}"
        )));
    }
    let format = args.line_format.as_ref().unwrap_or(&model.line.format);
    let line = drive::line(args.baud.unwrap_or(model.line.baud), format);
    let mut link = Link::open_with(port, line, args.options()).map_err(Failure::refused)?;
    catch_signals()?;
    note(format!("Listening to {port}. Press Ctrl-C to stop."));
    // At a low rate, the bytes of one message are themselves far apart.
    let silence = SILENCE.max(Duration::from_secs(50) / line.baud);
    let (mut buffer, mut start) = ([0; 4096], None);
    while !is_interrupted() {
        let len = match link.__listen(&mut buffer, silence) {
            Ok(len) => len,
            Err(error) => return Ok(Some(error)),
        };
        take((len > 0).then(|| {
            let now = Instant::now();
            let at = now - *start.get_or_insert(now);
            let time = Some(Time { at, resolution: Duration::from_micros(1) });
            Chunk { time, ..Chunk::bare(&buffer[..len]) }
        }))?;
    }
    Ok(None)
}
