use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use lcdwire_codegen::output::write_whole;
use lcdwire_codegen::words::parse_int;
use lcdwire_emulator::Emulator;
use lcdwire_emulator::serve::{self, Broken, Replay, Setting, Style};

use super::{InputFormat, ModelArg, read_capture};
use crate::failure::{Failure, Outcome, note};
use lcdwire_audit::capture::Chunk;
use lcdwire_codegen::model::Model;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    /// Serve a pseudo-terminal, and link to it here [default: serve one with no link]
    #[arg(long, value_name = "LINK", group = "source")]
    pty: Option<PathBuf>,
    /// Serve TCP at HOST:PORT, or at PORT on loopback; port 0 picks a free one.
    /// It carries raw bytes, or Modbus TCP if ADDR starts with modbus-tcp://
    #[arg(long, value_name = "ADDR", group = "source")]
    listen: Option<String>,
    /// Play a recording, in binary or hex, and show the result; `-` reads stdin
    #[arg(long, value_name = "FILE", group = "source")]
    input: Option<PathBuf>,
    /// How the recording is written
    #[arg(long, value_enum, default_value = "auto", requires = "input")]
    #[arg(conflicts_with_all = ["pty", "listen"])]
    format: InputFormat,
    /// Put a display at this address, or at each of FIRST-LAST [default: the factory's]
    #[arg(long, value_name = "N", value_parser = parse_addresses)]
    address: Vec<(u32, u32)>,
    /// The rate that the displays are set to [default: the factory's]
    #[arg(long, value_name = "RATE")]
    baud: Option<u32>,
    /// Start with the model's power-up, in place of a blank display that is ready
    #[arg(long)]
    power_up: bool,
    /// Print each state as a line of JSON
    #[arg(long)]
    json: bool,
    /// Save a picture of the displays on exit
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Keep non-volatile memory in this file between runs
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Obey lines on stdin: `inputs 0xA5` or any other set-up, `report key code=4`, `power-cycle`
    #[arg(long, conflicts_with = "input")]
    control: bool,
    #[command(flatten)]
    set_up: Box<SetUp>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Set-up (of every display, or of one with a leading \"@ADDRESS \")")]
struct SetUp {
    /// The levels on the input pins, pin 0 in bit 0 [default: 0]
    #[arg(long, value_name = "LEVELS")]
    inputs: Vec<String>,
    /// A stored message
    #[arg(long, value_name = "SLOT=TEXT")]
    message: Vec<String>,
    /// Where numbers show on a row
    #[arg(long, value_name = "ROW=COLUMN,WIDTH[,DECIMALS]")]
    field: Vec<String>,
    /// What a Modbus register or coil holds, by its 40001-style number
    #[arg(long, value_name = "NUMBER=VALUE")]
    register: Vec<String>,
    /// What a field of a reply carries
    #[arg(long, value_name = "REPLY.FIELD=VALUE")]
    reply: Vec<String>,
}

fn parse_addresses(text: &str) -> Result<(u32, u32), String> {
    const MOST: u32 = 4096;
    let one = |text| u32::try_from(parse_int(text)?).map_err(|_| format!("{text} is no address"));
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let (first, last) = (one(first)?, one(last)?);
    match last.checked_sub(first) {
        Some(..MOST) => Ok((first, last)),
        _ => Err(format!("a range must ascend, and hold at most {MOST} addresses")),
    }
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let model = args.model.load()?;
    let emulator = set_up(args, model.clone())?;
    match &args.input {
        Some(recording) => replay(args, &model, &emulator, recording, out),
        None => serve(args, &emulator, out),
    }
}

fn set_up(args: &Args, model: Model) -> Outcome<Emulator> {
    let addresses: Vec<u32> = args.address.iter().flat_map(|&(first, last)| first..=last).collect();
    let emulator = Emulator::from_model(model, &addresses).map_err(Failure::refused)?;
    if let Some(path) = args.state.as_ref().filter(|path| !matches!(path.try_exists(), Ok(false))) {
        emulator.load_memory(path).map_err(Failure::refused)?;
    }
    if let Some(baud) = args.baud {
        emulator.set_baud(baud).map_err(Failure::refused)?;
    }
    for (setting, values) in [
        (Setting::Inputs, &args.set_up.inputs),
        (Setting::Message, &args.set_up.message),
        (Setting::Field, &args.set_up.field),
        (Setting::Register, &args.set_up.register),
        (Setting::Reply, &args.set_up.reply),
    ] {
        let mut values = values.iter();
        values.try_for_each(|value| setting.apply(&emulator, value)).map_err(Failure::refused)?;
    }
    Ok(emulator)
}

fn replay(
    args: &Args,
    model: &Model,
    emulator: &Emulator,
    recording: &Path,
    out: &mut impl Write,
) -> Outcome {
    if args.power_up {
        emulator.power_cycle();
    }
    let replay = Replay::new(emulator);
    read_capture(model, recording, args.format, |Chunk { bytes, .. }| {
        replay.feed(bytes);
        Ok(())
    })?;
    let faults = replay.finish();
    save(args, emulator)?;
    if args.json {
        for display in emulator.displays() {
            writeln!(out, "{}", serde_json::json!(display.state()))?;
        }
    } else {
        write!(out, "{}", emulator.draw())?;
    }
    match faults {
        0 => Ok(()),
        1 => Err(Failure::found("1 fault was flagged")),
        _ => Err(Failure::Found(format!("{faults} faults were flagged"))),
    }
}

fn serve(args: &Args, emulator: &Emulator, out: &mut impl Write) -> Outcome {
    static STOP: AtomicBool = AtomicBool::new(false);
    ctrlc::set_handler(|| STOP.store(true, Ordering::Relaxed))
        .map_err(|error| Failure::Refused(format!("cannot catch Ctrl-C: {error}")))?;
    let port = match &args.listen {
        Some(address) => serve::listen(emulator, address),
        None => serve::pty(args.pty.as_deref()),
    };
    let mut port = port.map_err(Failure::refused)?;
    // A file that cannot be written is better found now than after a long run.
    save(args, emulator)?;
    note(format_args!("listening on {}", port.name()));
    let can_redraw = io::stdout().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb");
    let style = match args.json {
        true => Style::Json,
        false if can_redraw => Style::Live,
        false => Style::Plain,
    };
    let control = args.control.then(serve::read_stdin);
    let served = serve::run(emulator, &mut *port, args.power_up, control, &STOP, style, out);
    save(args, emulator)?;
    served.map_err(|broken| match broken {
        Broken::Port(error) => Failure::Found(format!("{} failed: {error}", port.name())),
        Broken::Output(error) => error.into(),
    })
}

fn save(args: &Args, emulator: &Emulator) -> Outcome {
    if let Some(path) = &args.state {
        emulator.save_memory(path).map_err(Failure::refused)?;
    }
    if let Some(path) = &args.svg {
        write_whole(path, emulator.svg())?;
    }
    Ok(())
}
