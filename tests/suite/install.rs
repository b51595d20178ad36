//! The ways of getting lcdwire, each from a copy outside this checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use lcdwire_tests::{block, cargo_in, lcdwire, root, run, target_dir, write_crate};

/// A Git repository that holds this checkout's files as they are now.
fn repository(folder: &Path) -> PathBuf {
    let copy = folder.join("lcdwire");
    for file in run(
        Command::new("git").args(["ls-files", "-zco", "--exclude-standard"]).current_dir(root()),
        b"",
    )
    .success()
    .split('\0')
    {
        if root().join(file).is_file() {
            fs::create_dir_all(copy.join(file).parent().unwrap()).unwrap();
            fs::copy(root().join(file), copy.join(file)).unwrap();
        }
    }
    let commit = "git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm copy";
    run(Command::new("sh").args(["-c", commit]).current_dir(&copy), b"").success();
    copy
}

/// Generates everything in an empty folder, which must give what is committed, and shows some text.
fn runs_the_main_job(binary: &Path) {
    let empty = tempfile::tempdir().unwrap();
    let lcdwire =
        |args: &[&str]| run(Command::new(binary).args(args).current_dir(&empty), b"").success();
    lcdwire(&["generate"]);
    for target in lcdwire_host::targets().filter(|target| target.name != "rust") {
        let checksums = |top: &Path| {
            fs::read(top.join("generated").join(target.name).join(".lcdwire-files")).unwrap()
        };
        assert!(checksums(empty.path()) == checksums(root()), "{} differs", target.name);
    }
    assert!(lcdwire(&["show", "sc2004pro", "Hello"]).contains("│Hello"));
}

#[test]
#[ignore = "it builds everything again, so .ci/run runs it"]
fn it_installs_from_git_and_a_new_crate_builds_the_readmes_examples() {
    let folder = tempfile::tempdir().unwrap();
    let (at, url) = (folder.path(), format!("file://{}", repository(folder.path()).display()));
    // In the shared build folder, Cargo would reuse the crates of an earlier run's checkout.
    let install =
        format!("install --git {url} --locked --debug --root . --target-dir build lcdwire-cli");
    cargo_in(at, &install.split(' ').collect::<Vec<_>>()).success();
    runs_the_main_job(&at.join("bin/lcdwire"));

    let [encoding, driving] =
        ["use lcdwire::sc2004pro::Command", "use lcdwire::sc2004pro::{Display"]
            .map(|start| block("README.md", start));
    let returning = "-> Result<(), Box<dyn std::error::Error>>";
    let main = format!(
        "fn main() {returning} {{ {encoding} }}\n#[allow(dead_code)]\nfn drive() {returning} {{ {driving} }}"
    );
    write_crate(
        &at.join("user"),
        "readme",
        "2021",
        &block("README.md", "[dependencies]").replace("URL", &url),
        &main,
    );
    cargo_in(&at.join("user"), &["run"]).success();
}

#[test]
#[ignore = "it builds everything again, so .ci/run runs it"]
fn the_packaged_crates_build_and_run_on_their_own() {
    let folder = tempfile::tempdir().unwrap();
    let at = folder.path();
    cargo_in(&repository(at), &["package", "--workspace", "--no-verify", "--locked"]).success();
    let (mut patches, version) =
        (String::from("[patch.crates-io]\n"), lcdwire(&["--version"]).success());
    let version = version.trim().strip_prefix("lcdwire ").unwrap();
    for name in [
        "lcdwire",
        "lcdwire-spec",
        "lcdwire-codegen",
        "lcdwire-host",
        "lcdwire-audit",
        "lcdwire-emulator",
        "lcdwire-cli",
    ] {
        let packed = target_dir().join(format!("outside/package/{name}-{version}.crate"));
        run(Command::new("tar").arg("xmf").arg(packed).current_dir(at), b"").success();
        let unpacked = at.join(format!("{name}-{version}"));
        assert!(
            ["LICENSE-MIT", "LICENSE-APACHE", "README.md"]
                .iter()
                .all(|file| unpacked.join(file).is_file()),
            "{name}"
        );
        patches += &format!("{name} = {{ path = '{}' }}\n", unpacked.display());
    }
    fs::write(at.join("patches.toml"), patches).unwrap();
    let cli = format!("lcdwire-cli-{version}");
    cargo_in(
        at,
        &["install", "--config", "patches.toml", "--path", &cli, "--debug", "--root", "."],
    )
    .success();
    runs_the_main_job(&at.join("bin/lcdwire"));
}

#[test]
fn bash_completes_subcommands_and_flags() {
    let script = lcdwire(&["completions", "bash"]).success();
    let complete = |words: &str| {
        let ask = format!("{script}\nCOMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _lcdwire lcdwire \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\"");
        run(&mut Command::new("bash"), ask.as_bytes()).success()
    };
    assert_eq!([complete("lcdwire em"), complete("lcdwire show --wa")], ["emulate\n", "--watch\n"]);
}

#[test]
fn the_manual_page_typesets_cleanly_and_has_every_subcommand() {
    let ran = run(
        Command::new("groff").args(["-k", "-man", "-Tascii", "-P-cbou", "-ww"]),
        lcdwire(&["man"]).success().as_bytes(),
    );
    assert_eq!(ran.stderr, "");
    assert!(
        ["LCDWIRE AUDIT", "--datasheet", "LCDWIRE SHOW", "--repaint", "Exit status"]
            .iter()
            .all(|words| ran.stdout.contains(words))
    );
}
