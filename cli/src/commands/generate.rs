use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use lcdwire_codegen::emit::{Job, Package, Target};
use lcdwire_codegen::load::Origin;
use lcdwire_codegen::output::Plan;

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// What to generate, each into a folder of its name [default: all]
    #[arg(value_name = "TARGET", value_parser = TargetParser)]
    targets: Vec<String>,
    /// A YAML file, a folder of them, or a built-in name; may be repeated [default: the built-in models]
    #[arg(long = "spec", value_name = "PATH")]
    specs: Vec<String>,
    /// Where the targets' folders go
    #[arg(long, value_name = "DIR", default_value = "generated")]
    out: PathBuf,
    /// The name of the Python, npm and C libraries, so that they install beside the stock ones [default: lcdwire]
    #[arg(long, value_name = "NAME", value_parser = Package::parse_name)]
    package: Option<String>,
    /// Their version [default: lcdwire's]
    #[arg(long, value_name = "X.Y.Z", value_parser = Package::parse_version)]
    package_version: Option<String>,
    /// Their home page
    #[arg(long, value_name = "URL", value_parser = Package::parse_url)]
    package_url: Option<String>,
    /// Write nothing, and exit with 1 if anything is out of date
    #[arg(long)]
    check: bool,
}

/// Takes a target's name, and knows a spec that is given in its place.
#[derive(Clone)]
struct TargetParser;

fn target_names() -> impl Iterator<Item = &'static str> {
    lcdwire_host::targets().map(|target| target.name)
}

impl TypedValueParser for TargetParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        PossibleValuesParser::new(target_names()).parse_ref(command, arg, value).map_err(|error| {
            let name = value.to_string_lossy();
            if Origin::find(&name).is_err() && !Path::new(value).is_dir() {
                return error;
            }
            let message =
                format!("`{name}` is not a target; to generate from it, write `--spec {name}`\n");
            clap::Error::raw(ErrorKind::InvalidValue, message)
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(target_names().map(PossibleValue::new)))
    }
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let mut job = if args.specs.is_empty() {
        Job::built_in()?
    } else {
        Job::of(super::load_models(&args.specs)?)?
    };
    job.package = Package {
        name: args.package.clone().unwrap_or(job.package.name),
        version: args.package_version.clone().unwrap_or(job.package.version),
        url: args.package_url.clone(),
    };
    let is_wanted = |target: &&Target| {
        if args.targets.is_empty() {
            target.is_default(&job)
        } else {
            args.targets.iter().any(|name| name == target.name)
        }
    };
    let targets: Vec<&Target> = lcdwire_host::targets().filter(is_wanted).collect();
    let plan = Plan::new(&job, &targets, &args.out)?;
    let (folder, changes) = (args.out.display(), plan.writes.len() + plan.removals.len());
    if !args.check {
        plan.apply()?;
        for path in &plan.removals {
            writeln!(out, "removed {}", path.display())?;
        }
        let names: Vec<&str> = targets.iter().map(|target| target.name).collect();
        writeln!(
            out,
            "{folder} ({}): {} written, {} unchanged, {} removed",
            names.join(", "),
            plan.writes.len(),
            plan.unchanged,
            plan.removals.len()
        )?;
    } else if changes == 0 {
        writeln!(out, "{folder} is up to date")?;
    } else {
        for path in plan.writes.iter().map(|write| &write.0).chain(&plan.removals) {
            writeln!(out, "{}", path.display())?;
        }
        return Err(Failure::Found(format!(
            "{changes} files are out of date; run the same command without --check"
        )));
    }
    Ok(())
}
