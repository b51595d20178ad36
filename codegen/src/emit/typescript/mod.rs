//! An npm package: a module for each model, over the fixed files in `support/typescript/`.

mod client;
mod constants;
mod declarations;
mod decode;
mod encode;
mod identifiers;
mod package;
mod protocol;
mod spelling;

use super::describe::{self, markdown};
use super::{BANNER, File, Job};
use crate::Error;
use crate::model::{Model, Side};
use constants::Constants;
use identifiers::Exports;

macro_rules! support {
    ($($name:literal)*) => {
        [$((concat!("src/support/", $name, ".ts"), include_str!(concat!("../../../support/typescript/src/support/", $name, ".ts")))),*]
    };
}

const SUPPORT: &[(&str, &str)] = &support! {
    "api" "arguments" "bytes" "checksums" "clock" "driver" "errors" "exchange" "inbox" "index"
    "kinds" "link" "model" "node" "numbers" "protocol" "reader" "receiver" "stream" "text" "timing"
    "writer"
};

/// The index's exports, apart from the clients.
const INDEX: &str = include_str!("../../../support/typescript/src/index.ts");

pub fn files(job: &Job) -> Result<Vec<File>, Error> {
    let support = SUPPORT.iter().map(|(path, text)| source(path, text));
    let models = job
        .models
        .iter()
        .map(|model| source(&format!("src/models/{}.ts", model.name), &module(model)));
    Ok(package::files(&job.models).into_iter().chain(support).chain(models).collect())
}

fn source(path: &str, text: &str) -> File {
    File::new(path, format!("// {BANNER}\n\n{text}"))
}

fn module(model: &Model) -> String {
    let (exports, mut constants) = (Exports::new(model), Constants::default());
    let protocol = protocol::all(model, &exports, &mut constants);
    let parts = [
        "import * as rt from \"../support/index.js\";".into(),
        declarations::settings(model),
        declarations::field_types(model, &exports),
        declarations::messages(model, Side::Host, &exports),
        declarations::messages(model, Side::Device, &exports),
        client::class(model, &exports),
        constants.definitions(),
        protocol,
    ];
    spelling::paragraphs(parts) + "\n"
}

/// Paragraphs on what a model is, and what is assumed or unknown about it.
fn about(model: &Model) -> Vec<String> {
    let assumptions = describe::general_evidence(model).flat_map(|each| &each.1.assumptions);
    let mut paragraphs = vec![format!("{}. {}", model.title, model.doc)];
    paragraphs.extend(assumptions.map(|assumption| format!("Assumed: {assumption}")));
    paragraphs.extend(model.gaps.iter().map(|gap| format!("Known gap: {gap}")));
    paragraphs.iter().map(|paragraph| markdown(paragraph)).collect()
}
