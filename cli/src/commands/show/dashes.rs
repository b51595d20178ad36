//! Tells lines such as `-5 C` from flags.

use std::ffi::OsString;

use clap::Args as _;

/// No real argument can hold this.
const MARK: char = '\0';

/// Marks the arguments of `show` that start with a dash but have no flag's name.
pub fn mark_lines(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.collect();
    if arguments.get(1).is_none_or(|command| command != "show") {
        return arguments;
    }
    let command = super::Args::augment_args(clap::Command::new("show"));
    let takes_next = |name: &str| {
        command.get_arguments().any(|flag| {
            flag.get_long() == Some(name)
                && flag.get_action().takes_values()
                && !flag.is_require_equals_set()
        })
    };
    let (mut is_value, mut has_model) = (false, false);
    for argument in arguments[2..].iter_mut().take_while(|argument| **argument != "--") {
        let text = argument.to_string_lossy().into_owned();
        let name = text.trim_start_matches('-');
        if std::mem::take(&mut is_value) {
            continue;
        } else if name.len() < text.len() && name.starts_with(|it: char| it.is_ascii_alphabetic()) {
            is_value = takes_next(name);
        } else if std::mem::replace(&mut has_model, true) && argument.to_str().is_some() {
            *argument = format!("{MARK}{text}").into();
        }
    }
    arguments
}

pub fn unmarked(line: &str) -> &str {
    line.strip_prefix(MARK).unwrap_or(line)
}
