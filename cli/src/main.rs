//! The `lcdwire` command: arguments and printing.

mod commands;
mod connection;
mod emulated_port;
mod failure;
mod progress;
mod table;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use commands::{
    audit, check, decode, diff, emulate, encode, generate, list, manuals, new, ports, scan, send,
    show,
};
use failure::Failure;

/// Describe a serial display's protocol in YAML, then generate code for it and use it.
#[derive(Parser)]
#[command(name = "lcdwire", version, after_help = AFTER_HELP)]
enum Cli {
    /// List the built-in models
    Models,
    /// Show a model's settings, commands and replies
    Commands(list::Args),
    /// Write a commented starter spec
    New(new::Args),
    /// Find every fault in specs
    Check(check::Args),
    /// Turn specs into code
    Generate(generate::Args),
    /// Print the bytes of one command
    Encode(encode::Args),
    /// Explain recorded bytes
    Decode(decode::Args),
    /// Send one command to a display
    Send(send::Args),
    /// Put text on a display, or on the emulator
    Show(show::Args),
    /// List this computer's serial ports
    Ports,
    /// Find the displays on a bus
    Scan(scan::Args),
    /// Stand in for a display, or for a bus of them
    Emulate(emulate::Args),
    /// Show the evidence for a spec, or hold it to a datasheet or a recording
    Audit(audit::Args),
    /// Sort the changes between two versions of a spec by what they break
    Diff(diff::Args),
    /// Print a shell's completion script
    Completions(manuals::CompletionsArgs),
    /// Print the manual page
    Man,
}

const AFTER_HELP: &str = "MODEL is a built-in name or the path of a YAML file.
Exit status: 0 if all is well, 1 if faults were found, 2 if the call was refused.";

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let result = match Cli::parse_from(show::mark_lines(std::env::args_os())) {
        Cli::Models => list::models(&mut out),
        Cli::Commands(args) => list::commands(&args, &mut out),
        Cli::New(args) => new::run(&args, &mut out),
        Cli::Check(args) => check::run(&args, &mut out),
        Cli::Generate(args) => generate::run(&args, &mut out),
        Cli::Encode(args) => encode::run(&args, &mut out),
        Cli::Decode(args) => decode::run(&args, &mut out),
        Cli::Send(args) => send::run(&args, &mut out),
        Cli::Show(args) => show::run(&args, &mut out),
        Cli::Ports => ports::run(&mut out),
        Cli::Scan(args) => scan::run(&args, &mut out),
        Cli::Audit(args) => audit::run(&args, &mut out),
        Cli::Diff(args) => diff::run(&args, &mut out),
        Cli::Completions(args) => manuals::completions(&args, Cli::command(), &mut out),
        Cli::Man => manuals::man(Cli::command(), &mut out),
        Cli::Emulate(args) => emulate::run(&args, &mut out),
    };
    let flushed = out.flush().map_err(Failure::from);
    result.and(flushed).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
