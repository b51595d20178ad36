//! Lists the built-in models, so that a new one is covered with no edit here.

fn main() {
    let names = lcdwire_codegen::load::built_in_models().map(|path| {
        let origin = lcdwire_codegen::load::Origin::BuiltIn(path);
        lcdwire_codegen::load_spec(origin).unwrap().model.name
    });
    let call = format!("use_models!({})", names.collect::<Vec<_>>().join(" "));
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/models.rs", call).unwrap();
}
