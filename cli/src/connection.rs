//! The arguments that say how to reach a display, and how a failure to reach it ends a run.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lcdwire::{Error, Line, Link, SystemPort};
use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::or_list;
use lcdwire_host::drive;

use crate::failure::{Failure, Outcome, note};

#[derive(clap::Args)]
#[command(next_help_heading = "Line")]
pub struct LineArgs {
    /// The baud rate [default: the factory's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(50..))]
    baud: Option<u32>,
    /// Data bits, parity and stop bits, such as 8E1 [default: the factory's]
    #[arg(long, value_name = "FORMAT", value_parser = line_format)]
    line_format: Option<String>,
    /// The adapter repeats what is sent, as some two-wire RS485 adapters do
    #[arg(long)]
    echo: bool,
    /// How long to wait for an answer, such as 200ms or 2s; a bare number is milliseconds
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// How many more times to send an unanswered command that is safe to repeat
    #[arg(long, value_name = "N")]
    retries: Option<u8>,
}

fn line_format(text: &str) -> Result<String, &'static str> {
    let format = text.to_ascii_uppercase();
    let is_valid = matches!(format.as_bytes(), [b'7' | b'8', b'N' | b'E' | b'O', b'1' | b'2']);
    is_valid.then_some(format).ok_or("expected 7 or 8, then N, E or O, then 1 or 2")
}

pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let in_seconds = text.strip_suffix('s').filter(|number| !number.ends_with('m'));
    let (number, unit) =
        in_seconds.map_or((text.trim_end_matches("ms"), 0.001), |number| (number, 1.0));
    let seconds = number.parse().map(|number: f64| number * unit).ok();
    let seconds = seconds.filter(|seconds| (0.001..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a time from 1ms to 3600s")
}

impl LineArgs {
    pub fn line(&self, model: &Model) -> Line {
        drive::line(
            self.baud.unwrap_or(model.line.baud),
            self.line_format.as_ref().unwrap_or(&model.line.format),
        )
    }

    /// Opens `port`. `defaults` sets what these arguments then override.
    pub fn open(
        &self,
        port: &str,
        model: &Model,
        defaults: impl FnOnce(Link<SystemPort>) -> Link<SystemPort>,
    ) -> Outcome<Link<SystemPort>> {
        let line = self.line(model);
        if !model.line.bauds.contains(&line.baud) {
            let listed: Vec<_> = model.line.bauds.iter().map(u32::to_string).collect();
            note(format!("note: {} is known to run only at {} baud", model.name, or_list(&listed)));
        }
        let mut link = defaults(Link::open(port, line).map_err(Failure::refused)?).echo(self.echo);
        if let Some(timeout) = self.timeout {
            link = link.timeout(timeout);
        }
        if let Some(retries) = self.retries {
            link = link.retries(retries);
        }
        // From here on a signal only asks to stop, so that no session is left open. A second insists.
        ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                note("error: stopped at once, so a session may be left open");
                std::process::exit(1);
            }
        })
        .map_err(Failure::refused)?;
        Ok(link)
    }
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// The address that `--address` asks for, or the factory's.
pub fn address(model: &Model, asked: Option<i64>) -> Outcome<u32> {
    let Some(addressing) = &model.address else {
        let refusal = || {
            Failure::Refused(format!("--address does not apply: {} has no addresses", model.name))
        };
        return asked.map_or(Ok(0), |_| Err(refusal()));
    };
    let (address, allowed) = (asked.unwrap_or(addressing.default), &addressing.ty.kind);
    let valid = u32::try_from(address).ok().filter(|_| allowed.allows(address));
    valid.ok_or_else(|| {
        Failure::Refused(format!("the address must be {}, not {address}", allowed.describe()))
    })
}

impl<E: Display> From<Error<E>> for Failure {
    fn from(error: Error<E>) -> Self {
        match error {
            Error::Value(_) | Error::NotSent { .. } => Self::refused(error),
            Error::NoAnswer { address: Some(_), .. } | Error::WrongAddress { .. } => {
                Self::Found(format!("{error}. `lcdwire scan` may find the address"))
            }
            Error::Garbled { .. } | Error::NoEcho | Error::BadEcho => {
                Self::Found(format!("{error} (--echo)"))
            }
            _ => Self::found(error),
        }
    }
}
