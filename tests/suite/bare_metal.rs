//! The runtime needs no `std`, no allocator and no panic handler.

use std::process::Command;

use lcdwire_tests::{cargo, root, run, target_dir};

#[test]
fn a_no_std_library_links_without_an_allocator_or_a_panic() {
    let build = target_dir().join("outside");
    run(
        cargo(&root().join("tests/bare-metal"))
            .args(["build", "--release", "--locked", "--target-dir"])
            .arg(&build),
        b"",
    )
    .success();
    let link = |entry: &str| {
        let flags = [
            "-nostartfiles",
            "-Wl,--gc-sections",
            &format!("-Wl,--require-defined={entry},--entry={entry}"),
            "-o",
        ];
        run(
            Command::new("cc")
                .args(flags)
                .arg(build.join(entry))
                .arg(build.join("release/libbare_metal.a")),
            b"",
        )
    };
    link("use_every_model").success();
    assert!(
        link("may_panic").stderr.contains("a_panic_is_reachable"),
        "the check must be able to fail"
    );
}
