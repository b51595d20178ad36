//! Runs what the docs show. Rust blocks are doc tests of this crate.
//!
//! Each page runs in a folder of its own. A block whose first line is `# file: NAME` is saved
//! there. In a `console` block, `$` starts a command and the rest is its output, where a line
//! of `...` stands for any lines.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdwire_tests::{binary, root, run};

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == *line)
                && matches(rest, &actual[1..])
        }
    }
}

fn run_page(page: &Path) -> usize {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let path =
        format!("{}:{}", binary().parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some(name) = body.lines().next().and_then(|line| line.strip_prefix("# file: ")) {
            fs::write(folder.path().join(name), format!("{body}\n")).unwrap();
        }
        for step in format!("\n{body}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let lines: Vec<&str> = step.lines().collect();
            let script = format!("exec 2>&1; {}", lines[0].replace("cargo run --", "lcdwire"));
            let ran = run(
                Command::new("bash").args(["-c", &script]).env("PATH", &path).current_dir(&folder),
                b"",
            );
            assert!(
                matches(&lines[1..], &ran.stdout.lines().collect::<Vec<_>>()),
                "{}: `{}` printed:\n{}",
                page.display(),
                lines[0],
                ran.stdout
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn commands_print_what_the_docs_say() {
    let pages = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")]);
    let commands: usize = pages
        .filter(|page| page.extension().is_some_and(|end| end == "md"))
        .map(|page| run_page(&page))
        .sum();
    assert!(commands > 5, "only {commands} commands were found");
}
