//! What makes the folder an npm package that builds itself when it is packed or installed.

use serde_json::{Map, Value, json};

use super::identifiers::class;
use super::{INDEX, source};
use crate::emit::describe::markdown;
use crate::emit::{BANNER, File};
use crate::model::Model;

/// It fetches the compiler itself, since `npm pack` installs no dependencies first.
const PREPARE: &str = "npm exec --yes --prefer-offline --package=typescript@5.9.3 -- tsc";

pub fn files(models: &[Model]) -> Vec<File> {
    let clients = models.iter().map(|model| {
        format!("export {{ {} }} from \"./models/{}.js\";\n", class(model), model.name)
    });
    vec![
        File::new("package.json", format!("{:#}\n", manifest(models))),
        File::new("README.md", readme(models)),
        File::new(".gitignore", format!("# {BANNER}\n/dist/\n/*.tgz\n")),
        source("tsconfig.json", include_str!("../../../support/typescript/tsconfig.json")),
        source("src/index.ts", &format!("{INDEX}\n{}", clients.collect::<String>())),
    ]
}

fn manifest(models: &[Model]) -> Value {
    let entry = |path: &str| json!({ "types": format!("./dist/{path}.d.ts"), "default": format!("./dist/{path}.js") });
    let mut exports = Map::from_iter([(".".into(), entry("index"))]);
    for Model { name, .. } in models {
        exports.insert(format!("./{name}"), entry(&format!("models/{name}")));
    }
    exports.insert("./package.json".into(), "./package.json".into());
    json!({
        "//": BANNER,
        "name": "lcdwire",
        "version": env!("CARGO_PKG_VERSION"),
        "description": "Encoders, decoders and Web Streams clients for serial character displays",
        "license": env!("CARGO_PKG_LICENSE"),
        "type": "module",
        "sideEffects": false,
        "engines": { "node": ">=20" },
        "types": "./dist/index.d.ts",
        "exports": exports,
        "files": ["dist"],
        "scripts": { "prepare": PREPARE },
    })
}

fn readme(models: &[Model]) -> String {
    let rows = models.iter().map(|model| {
        format!("| `lcdwire/{}` | `{}` | {} |\n", model.name, class(model), markdown(&model.title))
    });
    format!(
        "<!-- {BANNER} -->\n\n# lcdwire\n\n\
         Encoders, decoders and Web Streams clients for serial character displays. Each module\n\
         exports `Command`, `Reply`, `LINE` and a client, and `lcdwire` itself exports the errors.\n\n\
         | Module | Client | Display |\n|---|---|---|\n{}",
        rows.collect::<String>()
    )
}
