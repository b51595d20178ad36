use std::io::Write;
use std::time::Duration;

use lcdwire::Error;
use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::parse_int;
use lcdwire_host::drive::Interpreted;
use lcdwire_host::scan::Probe;

use super::ModelArg;
use crate::connection::{self, LineArgs, is_interrupted};
use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// A serial port, or tcp://HOST:PORT for a gateway
    #[arg(long)]
    port: String,
    /// The lowest address to try
    #[arg(long, value_name = "N", value_parser = parse_int)]
    first: Option<i64>,
    /// The highest address to try
    #[arg(long, value_name = "N", value_parser = parse_int)]
    last: Option<i64>,
    #[command(flatten)]
    line: LineArgs,
}

/// Most addresses are silent, so each gets one short try unless the flags say otherwise.
const PATIENCE: Duration = Duration::from_millis(100);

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

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let interpreted = Interpreted::keep(args.model.load()?);
    let model = interpreted.0;
    let probe = Probe::new(interpreted)
        .map_err(|why| Failure::Refused(format!("cannot scan for {}: {why}", model.name)))?;
    let addresses = addresses(args, model)?;
    let mut link = args.line.open(&args.port, model, |link| link.timeout(PATIENCE).retries(0))?;
    note(format!("Trying {} to {}.", addresses[0], addresses[addresses.len() - 1]));
    let (mut found, mut doubt) = (0, None);
    for address in addresses {
        if is_interrupted() {
            return Err(Failure::Found(format!("interrupted before address {address}")));
        }
        match probe.is_answered(&mut link, address) {
            Ok(false) => {}
            Ok(true) => {
                found += 1;
                writeln!(out, "{address}")?;
                out.flush()?;
            }
            Err(error @ (Error::Garbled { .. } | Error::WrongAddress { .. })) => {
                note(format!("Address {address} gave no clear answer."));
                doubt = Some(error);
            }
            Err(error) => return Err(error.into()),
        }
    }
    match (found, doubt) {
        (0, Some(error)) => Err(error.into()),
        (0, None) => Err(Failure::found(
            "no display answered; check the baud rate, the power and the wiring, or raise --timeout",
        )),
        _ => Ok(()),
    }
}
