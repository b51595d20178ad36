//! What the user sets on the displays: by options at the start, or by lines on stdin later.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{Receiver, sync_channel};

use lcdwire_codegen::words::{parse_int, suggest};

use crate::{Display, Emulator, Error};

const LONGEST_LINE: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub enum Setting {
    Inputs,
    Message,
    Field,
    Register,
    Reply,
    Report,
}

/// Each setting with its name and the form of its value.
const SETTINGS: [(Setting, &str, &str); 6] = [
    (Setting::Inputs, "inputs", "LEVELS"),
    (Setting::Message, "message", "SLOT=TEXT"),
    (Setting::Field, "field", "ROW=COLUMN,WIDTH[,DECIMALS]"),
    (Setting::Register, "register", "NUMBER=VALUE"),
    (Setting::Reply, "reply", "REPLY.FIELD=VALUE"),
    (Setting::Report, "report", "REPORT [FIELD=VALUE...]"),
];
const POWER_CYCLE: &str = "power-cycle";

impl Setting {
    /// Sets it on every display, or on one if `text` starts with `@ADDRESS` and a space.
    pub fn apply(self, emulator: &Emulator, text: &str) -> Result<(), Error> {
        let apply = || {
            let (displays, value) = match text.strip_prefix('@').and_then(|it| it.split_once(' ')) {
                Some((address, value)) => {
                    let missing = Error::Value(format!("no display has the address {address}"));
                    (vec![emulator.display(number(address)?).ok_or(missing)?], value)
                }
                None => (emulator.displays(), text),
            };
            displays.iter().try_for_each(|display| self.set(display, value))
        };
        let name = SETTINGS[self as usize].1;
        apply().map_err(|why| Error::Value(format!("{name} {text:?}: {why}")))
    }

    fn set(self, display: &Display, value: &str) -> Result<(), Error> {
        let misshapen = || Error::Value(format!("expected {}", SETTINGS[self as usize].2));
        let pair = value.split_once('=').ok_or_else(misshapen);
        match self {
            Self::Inputs => display.set_inputs(number(value)?),
            Self::Message => pair.and_then(|(slot, text)| display.set_message(number(slot)?, text)),
            Self::Field => {
                let (row, place) = pair?;
                let (column, width, decimals) = match place.split(',').collect::<Vec<_>>()[..] {
                    [column, width] => (column, width, "0"),
                    [column, width, decimals] => (column, width, decimals),
                    _ => return Err(misshapen()),
                };
                let (row, column) = (number(row)?, number(column)?);
                display.set_data_field(row, column, number(width)?, number(decimals)?)
            }
            Self::Register => {
                pair.and_then(|(place, value)| display.set_register(number(place)?, number(value)?))
            }
            Self::Reply => {
                let (name, value) = pair?;
                let (reply, field) = name.split_once('.').ok_or_else(misshapen)?;
                display.set_reply(reply, field, value)
            }
            Self::Report => {
                let words: Vec<_> = value.split_whitespace().collect();
                let (name, fields) = words.split_first().ok_or_else(misshapen)?;
                display.report(name, fields)
            }
        }
    }
}

fn number<T: TryFrom<i64>>(text: &str) -> Result<T, Error> {
    let number = parse_int(text.trim()).map_err(Error::Value)?;
    number.try_into().map_err(|_| Error::Value(format!("{number} is out of range")))
}

/// Carries out one line, such as `inputs @102 0xA5`.
pub fn execute(emulator: &Emulator, line: &str) -> Result<(), Error> {
    let line = line.trim_start();
    let (word, value) = line.split_once(' ').unwrap_or((line, ""));
    match SETTINGS.iter().find(|setting| setting.1 == word) {
        Some(setting) => setting.0.apply(emulator, value)?,
        None if line.trim_end() == POWER_CYCLE => emulator.power_cycle(),
        None if line.is_empty() => {}
        None => {
            let hint = suggest(word, SETTINGS.iter().map(|setting| setting.1).chain([POWER_CYCLE]));
            return Err(Error::Value(format!("`{line}` is not understood; {hint}")));
        }
    }
    Ok(())
}

/// The lines of stdin, as they come.
pub fn read_stdin() -> Receiver<String> {
    let (sender, receiver) = sync_channel(64);
    std::thread::spawn(move || {
        let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
        while let Ok(len @ 1..) = stdin.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line) {
            if len as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
                super::print_to_stderr(
                    "error",
                    &format!("a line is longer than {LONGEST_LINE} bytes"),
                );
                let _ = stdin.skip_until(b'\n');
            } else {
                let text = String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).into();
                if sender.send(text).is_err() {
                    break;
                }
            }
            line.clear();
        }
    });
    receiver
}
