use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use lcdwire_audit::capture::{self, Format};
use lcdwire_audit::monitor::{Item, Monitor, Traffic};
use lcdwire_audit::pcap;
use lcdwire_codegen::interpret::registers::Request;
use lcdwire_codegen::model::{Model, Side};
use lcdwire_codegen::output::WholeFile;
use lcdwire_codegen::words::hex;
use lcdwire_host::framing::Flow;
use serde_json::json;

use super::{InputFormat, ModelArg, read_capture};
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// A recording, in binary or hex; `-` or nothing reads stdin
    file: Option<PathBuf>,
    /// The bytes themselves, such as "FE 32 01 05"
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["file", "format"])]
    hex: Option<String>,
    /// Whose bytes they are
    #[arg(long, value_enum, default_value = "host")]
    from: Sender,
    /// How the recording is written
    #[arg(long, value_enum, default_value = "auto")]
    format: InputFormat,
    /// Print a JSON object for each message
    #[arg(long)]
    json: bool,
    /// Write a capture for Wireshark instead of printing
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    pcap: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Sender {
    /// Commands
    Host,
    /// Replies
    Device,
    /// Commands and their replies, as a tap on an RS485 line sees them
    Both,
}

impl From<Sender> for Traffic {
    fn from(sender: Sender) -> Self {
        match sender {
            Sender::Host => Self::Host,
            Sender::Device => Self::Device,
            Sender::Both => Self::Both,
        }
    }
}

/// How much of the input is kept, to try another `--from` on.
const SAMPLE_LEN: usize = 1 << 16;

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let model = args.model.load()?;
    let traffic = args.from.into();
    let mut monitor = Monitor::new(&model, traffic);
    let mut capture_file =
        args.pcap.as_deref().map(|path| start_capture(path, args, &model)).transpose()?;
    let mut bad_bytes = 0;
    let mut sample = Vec::new();
    let mut take = |mut input: &[u8], flow| {
        sample.extend(input.iter().take(SAMPLE_LEN - sample.len()));
        while let Some(item) = monitor.next(&mut input, flow) {
            bad_bytes += if item.message.is_err() { item.bytes.len() } else { 0 };
            if let Some(file) = &mut capture_file {
                let side = match traffic {
                    Traffic::Host => Some(Side::Host),
                    Traffic::Device => Some(Side::Device),
                    Traffic::Both => item.message.as_ref().ok().map(|found| found.message.side()),
                };
                pcap::packet(&model, item.offset, item.bytes, side, file)
            } else if args.json {
                print_json(&model, &item, traffic, out)
            } else {
                print_line(&model, &item, traffic, out)
            }?;
        }
        // The input may be a live line, so what is known is shown now.
        out.flush()
    };
    match (&args.hex, &args.file) {
        (Some(text), _) => {
            let bytes = capture::read_all(text.as_bytes(), Format::Hex)
                .map_err(|error| Failure::Refused(format!("--hex, {error}")))?;
            take(&bytes, Flow::Running)?;
        }
        (None, None) if io::stdin().is_terminal() => {
            return Err(Failure::refused(
                "nothing to decode: give a FILE, --hex TEXT, or `-` to type",
            ));
        }
        (None, Some(file)) if is_hex_in_place_of_a_file(file) => {
            return Err(Failure::Refused(format!(
                "there is no file `{0}`; for the bytes themselves, write --hex \"{0}\"",
                file.display()
            )));
        }
        (None, file) => {
            read_capture(&model, file.as_deref().unwrap_or("-".as_ref()), args.format, |chunk| {
                take(chunk.bytes, Flow::Running)
            })?
        }
    }
    take(&[], Flow::Ended)?;
    capture_file.map(WholeFile::finish).transpose()?;
    let count = match bad_bytes {
        0 => return Ok(()),
        1 => "1 byte".into(),
        _ => format!("{bad_bytes} bytes"),
    };
    let hint = match traffic == Traffic::Host && holds_replies(&model, &sample) {
        true => "; the input seems to hold replies, so try `--from both`",
        false => "",
    };
    Err(Failure::found(format!("{count} could not be decoded{hint}")))
}

fn start_capture(path: &Path, args: &Args, model: &Model) -> Outcome<WholeFile> {
    let recording = args.file.as_ref().and_then(|file| file.canonicalize().ok());
    if recording.is_some() && recording == path.canonicalize().ok() {
        return Err(Failure::refused("--pcap would replace the recording; choose another name"));
    }
    let mut file = WholeFile::create(path)?;
    pcap::header(model, &mut file)?;
    Ok(file)
}

fn is_hex_in_place_of_a_file(path: &Path) -> bool {
    let bytes = capture::read_all(path.as_os_str().as_encoded_bytes(), Format::Hex);
    !path.exists() && bytes.is_ok_and(|bytes| !bytes.is_empty())
}

/// Whether replies explain at least half of what fails as commands. Noise spells a few by chance.
fn holds_replies(model: &Model, sample: &[u8]) -> bool {
    let bad_bytes = |traffic| {
        let (mut monitor, mut input, mut count) = (Monitor::new(model, traffic), sample, 0);
        while let Some(item) = monitor.next(&mut input, Flow::Ended) {
            count += if item.message.is_err() { item.bytes.len() } else { 0 };
        }
        count
    };
    let as_commands = bad_bytes(Traffic::Host);
    as_commands > 0 && 2 * bad_bytes(Traffic::Both) <= as_commands
}

fn meaning(model: &Model, item: &Item) -> Vec<String> {
    item.message
        .as_ref()
        .ok()
        .and_then(Request::of)
        .map_or(Vec::new(), |request| request.describe(model))
}

fn print_json(
    model: &Model,
    item: &Item,
    traffic: Traffic,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(out, r#"{{"offset":{},"bytes":"{}""#, item.offset, hex(item.bytes))?;
    let mut member = |key: &str, value: serde_json::Value| write!(out, r#","{key}":{value}"#);
    match &item.message {
        Err(failure) => member("error", failure.to_string().into())?,
        Ok(instance) => {
            member("command", json!(instance.message.name))?;
            member("fields", instance.fields_json())?;
            let from = if instance.message.side() == Side::Host { "host" } else { "device" };
            let optional = [
                ("address", instance.address.map(|address| json!(address))),
                ("from", (traffic != Traffic::Host).then(|| json!(from))),
                ("answers", item.answers.map(|offset| json!(offset))),
                (
                    "meaning",
                    Some(meaning(model, item))
                        .filter(|lines| !lines.is_empty())
                        .map(|lines| json!(lines)),
                ),
            ];
            optional
                .into_iter()
                .try_for_each(|(key, value)| value.map_or(Ok(()), |value| member(key, value)))?;
        }
    }
    writeln!(out, "}}")
}

fn print_line(
    model: &Model,
    item: &Item,
    traffic: Traffic,
    out: &mut impl Write,
) -> io::Result<()> {
    const BYTES_IN_ROW: usize = 8;
    const WIDTH: usize = 3 * BYTES_IN_ROW;
    let (arrow, text) = match &item.message {
        Ok(instance) => {
            let address = instance.address.map_or(String::new(), |address| format!("@{address} "));
            (
                if instance.message.side() == Side::Host { "> " } else { "< " },
                format!("{address}{instance}"),
            )
        }
        Err(failure) => ("? ", format!("error: {failure}")),
    };
    let arrow = if traffic == Traffic::Both { arrow } else { "" };
    let mut rows = item.bytes.chunks(BYTES_IN_ROW).map(hex);
    writeln!(out, "{:>8}  {arrow}{:WIDTH$} {text}", item.offset, rows.next().unwrap_or_default())?;
    let mut notes = meaning(model, item).into_iter();
    loop {
        let line = match (rows.next(), notes.next()) {
            (None, None) => return Ok(()),
            (row, note) => format!(
                "{:indent$}{:WIDTH$}   {}",
                "",
                row.unwrap_or_default(),
                note.unwrap_or_default(),
                indent = 10 + arrow.len()
            ),
        };
        writeln!(out, "{}", line.trim_end())?;
    }
}
