use std::io::Write;
use std::path::{Path, PathBuf};

use lcdwire_audit::draft::{self, Manual};
use lcdwire_codegen::emit::{draft_head, starter};
use lcdwire_codegen::output::write_whole;

use super::datasheet::{cited_name, read_manual};
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// The model's name, to write NAME.yaml; or the path of the YAML file to write
    name: String,
    /// Start from a built-in family (such as `pro`) or model
    #[arg(long, value_name = "FAMILY")]
    extends: Option<String>,
    /// Draft an entry for each command in this manual, as text or PDF; `-` reads stdin
    #[arg(long, value_name = "FILE")]
    datasheet: Option<PathBuf>,
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let is_path = args.name.ends_with(".yaml") || args.name.ends_with(".yml");
    let path =
        PathBuf::from(if is_path { args.name.clone() } else { format!("{}.yaml", args.name) });
    let name = Path::file_stem(&path).unwrap_or_default().to_string_lossy().replace('-', "_");
    let (mut text, mut advice) = (starter(&name, args.extends.as_deref())?, "edit it");
    if path.symlink_metadata().is_ok() {
        return Err(Failure::Refused(format!("{} exists already", path.display())));
    }
    if let Some(datasheet) = &args.datasheet {
        let head = if args.extends.is_some() { text } else { draft_head(&name) };
        let manual = Manual { name: &cited_name(datasheet), text: &read_manual(datasheet)? };
        text = draft::new_spec(&head, args.extends.is_some(), manual)
            .map_err(|why| Failure::Refused(format!("{why}; leave out --datasheet")))?;
        advice = "settle each `Guess` in it";
    }
    write_whole(&path, text)?;
    Ok(writeln!(out, "wrote {0}; {advice}, then run `lcdwire check {0}`", path.display())?)
}
