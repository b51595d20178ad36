mod json;
mod listen;
mod listing;
mod output;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use lcdwire_audit::capture::{self, Chunk, Format};
use lcdwire_audit::monitor::{Monitor, Traffic};
use lcdwire_audit::pcap;
use lcdwire_codegen::model::Model;
use lcdwire_codegen::output::WholeFile;
use lcdwire_host::framing::Flow;
use output::{Output, Style};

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
    /// Listen to a serial port or to tcp://HOST:PORT until Ctrl-C; nothing is sent
    #[arg(long, value_name = "PORT", conflicts_with_all = ["file", "hex", "format"])]
    port: Option<String>,
    /// Whose bytes they are [default: as the log says, or else host; both with --port]
    #[arg(long, value_enum)]
    from: Option<Sender>,
    /// How the recording is written
    #[arg(long, value_enum, default_value = "auto")]
    format: InputFormat,
    /// Print a JSON object for each message
    #[arg(long)]
    json: bool,
    /// Write a capture for Wireshark instead of printing
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    pcap: Option<PathBuf>,
    #[command(flatten)]
    line: listen::LineArgs,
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
    let usual = if args.port.is_some() { Traffic::Both } else { Traffic::Host };
    let mut monitor = Monitor::with_default(&model, args.from.map(Traffic::from), usual);
    let style = match &args.pcap {
        Some(path) => Style::Pcap(start_capture(path, args, &model)?),
        None if args.json => Style::Json,
        None => Style::Listing,
    };
    let mut output = Output::new(&model, monitor.traffic(), style, out);
    let mut sample = Vec::new();
    // No chunk stands for a silence.
    let mut take = |chunk: Option<Chunk>| {
        match chunk {
            Some(chunk) => {
                if chunk.side.is_none() || args.from.is_some() {
                    sample.extend(chunk.bytes.iter().take(SAMPLE_LEN - sample.len()));
                }
                monitor.take(chunk, &mut |item| output.write(item))?;
            }
            None => monitor.pause(&mut |item| output.write(item))?,
        }
        // The input may be a live line, so what is known is shown now.
        output.flush()
    };
    let lost_port = match &args.port {
        Some(port) => listen::listen(port, &args.line, &model, take)?,
        None => read_recording(args, &model, |chunk| take(Some(chunk))).map(|()| None)?,
    };
    monitor.finish(&mut |item| output.write(item))?;
    let bad_bytes = output.finish()?;
    if let Some(error) = lost_port {
        return Err(Failure::found(error));
    }
    let count = match bad_bytes {
        0 => return Ok(()),
        1 => "1 byte".into(),
        _ => format!("{bad_bytes} bytes"),
    };
    let hint = match monitor.traffic() == Traffic::Host && holds_replies(&model, &sample) {
        true => "; the input seems to hold replies, so try `--from both`",
        false => "",
    };
    Err(Failure::found(format!("{count} could not be decoded{hint}")))
}

fn read_recording(
    args: &Args,
    model: &Model,
    mut take: impl FnMut(Chunk) -> io::Result<()>,
) -> Outcome {
    match (&args.hex, &args.file) {
        (Some(text), _) => {
            let bytes = capture::read_all(text.as_bytes(), Format::Hex)
                .map_err(|error| Failure::Refused(format!("--hex, {error}")))?;
            take(Chunk::bare(&bytes))?;
        }
        (None, None) if io::stdin().is_terminal() => {
            return Err(Failure::refused(
                "nothing to decode: give a FILE, --hex TEXT, --port PORT, or `-` to type",
            ));
        }
        (None, Some(file)) if is_hex_in_place_of_a_file(file) => {
            return Err(Failure::Refused(format!(
                "there is no file `{0}`; for the bytes themselves, write --hex \"{0}\"",
                file.display()
            )));
        }
        (None, file) => {
            read_capture(model, file.as_deref().unwrap_or("-".as_ref()), args.format, take)?
        }
    }
    Ok(())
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
