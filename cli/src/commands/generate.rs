use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use lcdwire_codegen::emit::{Job, Target};
use lcdwire_codegen::output::Plan;

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// What to generate, each into a folder of its name [default: all]
    #[arg(value_name = "TARGET", value_parser = PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name)))]
    targets: Vec<String>,
    /// A YAML file, a folder of them, or a built-in name; may be repeated [default: the built-in models]
    #[arg(long = "spec", value_name = "PATH")]
    specs: Vec<String>,
    /// Where the targets' folders go
    #[arg(long, value_name = "DIR", default_value = "generated")]
    out: PathBuf,
    /// Write nothing, and exit with 1 if anything is out of date
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let mut models = Vec::new();
    for spec in &args.specs {
        match Path::new(spec) {
            folder if folder.is_dir() => models.extend(lcdwire_codegen::load_path(folder, |_| {})?),
            _ => models.push(lcdwire_codegen::load(spec)?),
        }
    }
    let job = if args.specs.is_empty() { Job::built_in()? } else { Job::of(models)? };
    let is_wanted = |target: &&Target| {
        if args.targets.is_empty() {
            target.is_default(&job)
        } else {
            args.targets.iter().any(|name| name == target.name)
        }
    };
    let targets: Vec<&Target> = Target::ALL.iter().filter(is_wanted).collect();
    let plan = Plan::new(&job, &targets, &args.out)?;
    let (folder, changes) = (args.out.display(), plan.writes.len() + plan.removals.len());
    if !args.check {
        plan.apply()?;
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
