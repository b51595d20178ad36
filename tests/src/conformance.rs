//! The models and the vector files that every language is held to.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lcdwire_codegen::emit::Job;
use lcdwire_codegen::model::Model;
use lcdwire_host::vectors;

use crate::{lcdwire, root, specs, target_dir};

pub struct Subject {
    pub model: Model,
    /// What `lcdwire generate vectors` makes of it.
    pub listed: PathBuf,
    /// Seeded random cases. Languages that all agree with them agree with each other.
    pub random: PathBuf,
    /// It is one of the models under `generated/`.
    pub is_built_in: bool,
}

/// The built-in models, the examples, the fixtures and some random specs.
pub fn subjects() -> &'static [Subject] {
    static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
        let folder = scratch("shared");
        let stretching = specs::write_stretching(&folder.join("spec"), 30);
        let Job { models, examples, .. } = Job::built_in().unwrap();
        let (built_in, committed) = (models.len(), models.len() + examples.len());
        let others = lcdwire_codegen::load_path(&stretching, |_| {}).unwrap();
        let subject = |(place, model): (usize, Model)| {
            let file = |folder: &Path, ending| folder.join(format!("{}{ending}.json", model.name));
            let (mut listed, random) =
                (file(&root().join("generated/vectors"), ""), file(&folder, ".random"));
            if place >= committed {
                listed = file(&folder, "");
                fs::write(&listed, vectors::listed(&model)).unwrap();
            }
            let rounds = if model.name.starts_with("random") { 40 } else { 200 };
            fs::write(&random, vectors::random(&model, 1, rounds)).unwrap();
            Subject { model, listed, random, is_built_in: place < built_in }
        };
        models.into_iter().chain(examples).chain(others).enumerate().map(subject).collect()
    });
    &SUBJECTS
}

/// An empty folder that outlasts the run, so that a failure can be looked into.
pub fn scratch(name: &str) -> PathBuf {
    let folder = target_dir().join("conformance").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Generates `target` for every subject, as a user would, into `out`. Gives the target's folder.
pub fn generate(target: &str, out: &Path) -> PathBuf {
    let mut args = vec!["generate", target, "--out", out.to_str().unwrap()];
    args.extend(subjects().iter().flat_map(|subject| ["--spec", &subject.model.origin]));
    lcdwire(&args).success();
    out.join(target)
}
