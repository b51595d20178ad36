//! What `lcdwire generate` can produce.

use super::{BANNER, Package, c, fuzz, python, reference, rust, schema, typescript, wireshark};
use crate::Error;
use crate::model::Model;

/// A generated file, with its path below its target's folder.
pub struct File {
    pub path: String,
    pub contents: Vec<u8>,
}

impl File {
    pub fn new(path: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), contents: contents.into() }
    }
}

/// The models to generate for.
pub struct Job {
    pub models: Vec<Model>,
    /// Models that show what the format can do. They are tested like the rest, but not shipped.
    pub examples: Vec<Model>,
    /// The output belongs in lcdwire's own `generated/` folder.
    pub in_tree: bool,
    pub package: Package,
}

impl Job {
    /// Everything in `spec/`.
    pub fn built_in() -> Result<Self, Error> {
        let load = |path| crate::load_spec(crate::load::Origin::BuiltIn(path))?.into_model();
        let models = crate::load::built_in_models().map(load).collect::<Result<_, _>>()?;
        Ok(Self {
            models,
            examples: crate::load::example_models().map(load).collect::<Result<_, _>>()?,
            in_tree: true,
            package: Package::default(),
        })
    }

    pub fn of(models: Vec<Model>) -> Result<Self, Error> {
        super::ensure_distinct(&models)?;
        Ok(Self { models, examples: Vec::new(), in_tree: false, package: Package::default() })
    }

    /// The models and the examples.
    pub fn tested(&self) -> impl Iterator<Item = &Model> {
        self.models.iter().chain(&self.examples)
    }
}

pub struct Target {
    /// Also the name of its folder.
    pub name: &'static str,
    pub emit: fn(&Job) -> Result<Vec<File>, Error>,
}

impl Target {
    pub const ALL: &[Self] = &[
        Self { name: "rust", emit: rust_files },
        Self { name: "c", emit: c::files },
        Self { name: "python", emit: python::files },
        Self { name: "typescript", emit: typescript::files },
        Self { name: "wireshark", emit: wireshark::files },
        Self { name: "reference", emit: reference::files },
        Self { name: "fuzz", emit: fuzz::files },
        Self { name: "schema", emit: schema::files },
    ];

    /// Whether a plain `generate` produces it. Cargo makes the built-in models' Rust by itself.
    pub fn is_default(&self, job: &Job) -> bool {
        !(job.in_tree && self.name == "rust")
    }
}

fn rust_files(job: &Job) -> Result<Vec<File>, Error> {
    let file = |model: &Model| {
        Ok(File::new(
            format!("{}.rs", model.name),
            format!("// {BANNER}\n\n{}", rust::module_file(model)?),
        ))
    };
    job.models.iter().map(file).collect()
}
