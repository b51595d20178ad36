//! Generates a module for every model in `spec/`, the font's tables, and the blocking twin of the driver.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    write_blocking_driver()?;
    let font = lcdwire_codegen::emit::rust::font_tables()?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("font.rs"), font)?;
    // The specs reach this script as a dependency, so a change to one reruns it anyway.
    let build = lcdwire_codegen::Build::new().built_in();
    Ok(build.serde(cfg!(feature = "serde")).defmt(cfg!(feature = "defmt")).write()?)
}

/// Polling the async driver would do too, but its futures cost kilobytes of flash and stack.
fn write_blocking_driver() -> Result<(), Box<dyn Error>> {
    let mut twin = String::new();
    for module in ["calls", "exchange", "transmit"] {
        let path = format!("src/drive/machine/{module}.rs");
        println!("cargo::rerun-if-changed={path}");
        let source = fs::read_to_string(path)?.replace("async fn ", "fn ").replace(".await", "");
        twin += &format!("pub mod {module} {{\n{source}}}\n");
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("blocking.rs"), twin)?)
}
