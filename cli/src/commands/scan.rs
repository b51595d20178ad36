use std::io::Write;
use std::time::Duration;

use lcdwire::Error;
use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::parse_int;
use lcdwire_host::drive::{self, Interpreted};
use lcdwire_host::scan::Probe;

use super::ModelArg;
use crate::connection::{self, LineArgs, is_interrupted};
use crate::failure::{Failure, Outcome, note};
use crate::progress::Progress;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// A serial port, or a gateway: tcp://HOST:PORT for raw bytes, or modbus-tcp://HOST:PORT
    #[arg(long)]
    port: String,
    /// The lowest address to try
    #[arg(long, value_name = "N", value_parser = parse_int)]
    first: Option<i64>,
    /// The highest address to try
    #[arg(long, value_name = "N", value_parser = parse_int)]
    last: Option<i64>,
    /// Try each of the model's baud rates, and print the rate and format after each address
    #[arg(long, conflicts_with = "baud")]
    all_bauds: bool,
    /// Try each of the model's formats, and print the rate and format after each address
    #[arg(long, conflicts_with = "line_format")]
    all_formats: bool,
    #[command(flatten)]
    line: LineArgs,
}

/// Most addresses are silent, so each gets one short try unless the flags say otherwise.
const REPLY_TIMEOUT: Duration = Duration::from_millis(100);

fn addresses(args: &Args, model: &Model) -> Outcome<Vec<u32>> {
    let bound = |given: Option<i64>| given.map(|_| connection::address(model, given)).transpose();
    let wanted = bound(args.first)?.unwrap_or(0)..=bound(args.last)?.unwrap_or(u32::MAX);
    let broadcast = model.broadcast();
    let all = model.address.as_ref().and_then(|address| address.ty.kind.numbers());
    let displays =
        all.iter().flat_map(|all| all.values()).filter(|&address| Some(address) != broadcast);
    let chosen: Vec<u32> = displays
        .filter_map(|address| address.try_into().ok())
        .filter(|address| wanted.contains(address))
        .collect();
    if chosen.is_empty() {
        Err(Failure::refused("no display's address lies between --first and --last"))
    } else {
        Ok(chosen)
    }
}

/// The rates and formats to try, the factory's first.
fn settings<'a>(args: &'a Args, model: &'a Model) -> Vec<(u32, &'a str)> {
    let line = &model.line;
    let mut bauds = vec![args.line.baud.unwrap_or(line.baud)];
    bauds.extend(line.bauds.iter().filter(|&&baud| args.all_bauds && baud != line.baud));
    let mut formats = vec![args.line.line_format.as_ref().unwrap_or(&line.format)];
    formats.extend(line.formats.iter().filter(|&it| args.all_formats && *it != line.format));
    let at_each_rate = |format: &'a String| bauds.iter().map(move |&baud| (baud, &format[..]));
    formats.into_iter().flat_map(at_each_rate).collect()
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let interpreted = Interpreted::keep(args.model.load()?);
    let (model, port) = (interpreted.0, &args.port);
    let probe = Probe::new(interpreted)
        .map_err(|why| Failure::Refused(format!("cannot scan for {}: {why}", model.name)))?;
    let addresses = addresses(args, model)?;
    let is_sweep = args.all_bauds || args.all_formats;
    if is_sweep && connection::is_gateway(port) {
        return Err(Failure::refused(
            "--all-bauds and --all-formats need a serial port; a gateway has its own settings",
        ));
    }
    let (settings, mut progress) = (settings(args, model), Progress::new());
    let (mut found, mut doubt) = (0, None);
    for (round, &(baud, format)) in settings.iter().enumerate() {
        progress.clear();
        if round > 0 {
            // A late answer at the last setting would be noise at this one.
            std::thread::sleep(REPLY_TIMEOUT);
        }
        let defaults = |link: lcdwire::Link<_>| link.timeout(REPLY_TIMEOUT).retries(0);
        let mut link = match args.line.open_at(drive::line(baud, format), port, model, defaults) {
            Err(Failure::Refused(why)) if round > 0 => {
                return Err(Failure::Found(format!("cannot go on to {baud} {format}: {why}")));
            }
            opened => opened?,
        };
        let (at, setting) = match is_sweep {
            true => (" at", format!(" {baud} {format}")),
            false => ("", String::new()),
        };
        note(format!(
            "Trying {} to {}{at}{setting}.",
            addresses[0],
            addresses[addresses.len() - 1]
        ));
        for (place, &address) in addresses.iter().enumerate() {
            if is_interrupted() {
                return Err(Failure::Found(format!("interrupted before address {address}")));
            }
            let done = 100 * (round * addresses.len() + place) / (settings.len() * addresses.len());
            progress.show(&format!("address {address}, {done}% done, {found} found"));
            match probe.is_answered(&mut link, address) {
                Ok(false) => {}
                Ok(true) => {
                    found += 1;
                    progress.clear();
                    writeln!(out, "{address}{setting}")?;
                    out.flush()?;
                }
                Err(error @ (Error::Garbled { .. } | Error::WrongAddress { .. })) => {
                    progress.clear();
                    note(format!("Address {address} gave no clear answer."));
                    doubt = Some(error);
                }
                Err(error) => return Err(connection::failure(error, port, model)),
            }
        }
    }
    match (found, doubt) {
        (0, Some(error)) => Err(connection::failure(error, port, model)),
        (0, None) => Err(Failure::Found(format!(
            "no display answered; check the baud rate, the power and the wiring, or raise --timeout{}",
            hint(args, model)
        ))),
        _ => Ok(()),
    }
}

fn hint(args: &Args, model: &Model) -> String {
    if connection::is_gateway(&args.port) {
        connection::gateway_hint(&args.port, model)
    } else if !args.all_bauds && model.line.bauds.len() > 1 {
        ". --all-bauds tries every rate".into()
    } else {
        String::new()
    }
}
