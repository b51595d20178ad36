//! Crates outside the workspace, as users would write them.

use std::fs;
use std::path::Path;

use crate::{Ran, cargo, root, run, target_dir};

/// Makes `folder` a crate with the given sections after its package's.
pub fn write_crate(folder: &Path, name: &str, edition: &str, sections: &str, main: &str) {
    let sections = sections.replace("ROOT", &root().display().to_string());
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(
        folder.join("Cargo.toml"),
        format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n{sections}"),
    )
    .unwrap();
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/main.rs"), main).unwrap();
}

pub fn cargo_in(folder: &Path, args: &[&str]) -> Ran {
    run(
        cargo(folder)
            .env("CARGO_TARGET_DIR", target_dir().join("outside"))
            .env("RUSTDOCFLAGS", "-D warnings")
            .args(args),
        b"",
    )
}

/// The last block of a page that starts with `marker`.
pub fn block(page: &str, marker: &str) -> String {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let blocks = text.split("\n```").filter_map(|block| Some(block.split_once('\n')?.1));
    blocks.filter(|block| block.starts_with(marker)).last().unwrap().into()
}
