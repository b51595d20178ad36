//! Lists every YAML file below this folder, so that a new one needs no other edit.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=.");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut table = String::from("&[\n");
    for folder in ["", "families/", "examples/"] {
        for name in yaml_files(&root.join(folder))? {
            let name = format!("{folder}{name}");
            writeln!(table, "    ({name:?}, include_bytes!({:?})),", root.join(&name))?;
        }
    }
    table.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), table)?;
    Ok(())
}

fn yaml_files(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    if folder.is_dir() {
        for entry in fs::read_dir(folder)? {
            let name = entry?.file_name().to_string_lossy().into_owned();
            // Editors leave hidden lock and backup files beside the real ones.
            if !name.starts_with('.') && (name.ends_with(".yaml") || name.ends_with(".yml")) {
                names.push(name);
            }
        }
    }
    names.sort();
    Ok(names)
}
