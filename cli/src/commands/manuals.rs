//! The command line's own description, for shells and for `man`.

use std::io::Write;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct CompletionsArgs {
    shell: Shell,
}

pub fn completions(args: &CompletionsArgs, mut cli: Command, out: &mut impl Write) -> Outcome {
    // The generator panics if it cannot write, as when the pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "lcdwire", &mut script);
    Ok(out.write_all(&script)?)
}

/// One page, with a section for each subcommand.
pub fn man(cli: Command, out: &mut impl Write) -> Outcome {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let page = Man::new(cli.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    writeln!(out, ".SH DESCRIPTION\n{}", cli.get_after_help().unwrap_or_default())?;
    for subcommand in cli.get_subcommands() {
        let (page, mut section) = (Man::new(subcommand.clone()), Vec::new());
        page.render_synopsis_section(&mut section)?;
        page.render_options_section(&mut section)?;
        let (name, about) =
            (subcommand.get_name().to_uppercase(), subcommand.get_about().unwrap_or_default());
        write!(
            out,
            ".SH \"LCDWIRE {name}\"\n{about}.\n{}",
            String::from_utf8_lossy(&section).replace(".SH ", ".SS ")
        )?;
    }
    Ok(())
}
