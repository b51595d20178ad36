use std::io::Write;
use std::path::{Path, PathBuf};

use lcdwire_codegen::emit::starter;
use lcdwire_codegen::output::write_whole;

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// The model's name, to write NAME.yaml; or the path of the YAML file to write
    name: String,
    /// Start from a built-in family (such as `pro`) or model
    #[arg(long, value_name = "FAMILY")]
    extends: Option<String>,
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let is_path = args.name.ends_with(".yaml") || args.name.ends_with(".yml");
    let path =
        PathBuf::from(if is_path { args.name.clone() } else { format!("{}.yaml", args.name) });
    let name = Path::file_stem(&path).unwrap_or_default().to_string_lossy().replace('-', "_");
    let text = starter(&name, args.extends.as_deref())?;
    if path.symlink_metadata().is_ok() {
        return Err(Failure::Refused(format!("{} exists already", path.display())));
    }
    write_whole(&path, text)?;
    Ok(writeln!(out, "wrote {0}; edit it, then run `lcdwire check {0}`", path.display())?)
}
