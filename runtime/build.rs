//! Generates a module for every model in `spec/`.

fn main() -> Result<(), lcdwire_codegen::Error> {
    // The specs reach this script as a dependency, so a change to one reruns it anyway.
    println!("cargo::rerun-if-changed=build.rs");
    let build = lcdwire_codegen::Build::new().built_in();
    build.serde(cfg!(feature = "serde")).defmt(cfg!(feature = "defmt")).write()
}
