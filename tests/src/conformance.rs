//! The models and the vector files that every language is held to.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lcdwire_codegen::emit::Job;
use lcdwire_codegen::model::Model;
use lcdwire_host::{conversations, screens, vectors};
use serde_json::Value;

use crate::{lcdwire, root, specs, target_dir};

pub struct Subject {
    pub model: Model,
    /// What `lcdwire generate vectors` makes of it.
    pub listed: PathBuf,
    /// Seeded random cases. Languages that all agree with them agree with each other.
    pub random: PathBuf,
    /// It is one of the models under `generated/`.
    pub is_built_in: bool,
    /// Its screen sequences, if it has a screen.
    pub screens: Option<PathBuf>,
}

impl Subject {
    /// What its drivers must do on a scripted line.
    pub fn conversations(&self) -> PathBuf {
        self.listed.with_file_name("conversations").join(self.listed.file_name().unwrap())
    }
}

/// The built-in models, the examples, the fixtures and some random specs.
pub fn subjects() -> &'static [Subject] {
    static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
        let folder = scratch("shared");
        fs::create_dir(folder.join("conversations")).unwrap();
        fs::create_dir(folder.join("screens")).unwrap();
        let stretching = specs::write_stretching(&folder.join("spec"), 30);
        let Job { models, examples, .. } = Job::built_in().unwrap();
        let (built_in, committed) = (models.len(), models.len() + examples.len());
        let others = lcdwire_codegen::load_path(&stretching, |_| {}).unwrap();
        let painted = lcdwire_codegen::load_path(&root().join("tests/data/painted"), |_| {});
        let subject = |(place, model): (usize, Model)| {
            let file = |folder: &Path, ending| folder.join(format!("{}{ending}.json", model.name));
            let (mut listed, random) =
                (file(&root().join("generated/vectors"), ""), file(&folder, ".random"));
            if place >= committed {
                let path = file(&folder.join("conversations"), "");
                fs::write(path, conversations::text(&model)).unwrap();
                if let Some(text) = screens::text(&model, 20) {
                    fs::write(file(&folder.join("screens"), ""), text).unwrap();
                }
                listed = file(&folder, "");
                fs::write(&listed, vectors::listed(&model)).unwrap();
            }
            let rounds = if model.name.starts_with("random") { 40 } else { 200 };
            fs::write(&random, vectors::random(&model, 1, rounds)).unwrap();
            let screens =
                Some(file(&listed.with_file_name("screens"), "")).filter(|it| it.exists());
            Subject { model, listed, random, screens, is_built_in: place < built_in }
        };
        models
            .into_iter()
            .chain(examples)
            .chain(others)
            .chain(painted.unwrap())
            .enumerate()
            .map(subject)
            .collect()
    });
    &SUBJECTS
}

/// What a runner prints for `files`: the count of conversations in each, a line for each.
pub fn conversation_counts(files: &[PathBuf]) -> String {
    let count = |file: &PathBuf| {
        let vectors: Value = serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
        format!("{}\n", vectors["conversations"].as_array().unwrap().len())
    };
    files.iter().map(count).collect()
}

/// Files of one SC2004Pro conversation, each wrong in one way, with words that a runner must say.
pub fn corrupted_conversations(folder: &Path) -> Vec<(PathBuf, &'static str)> {
    let path = root().join("generated/vectors/conversations/sc2004pro.json");
    let mut vectors: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    vectors["conversations"].as_array_mut().unwrap().truncate(1);
    let corruptions = [
        ("writes/1/bytes", Value::from("FF"), "wrote"),
        ("writes/1/pause_us/0", 500_000.into(), "paused"),
        ("writes/1/pause_us/1", 1.into(), "paused"),
        ("pause_us/0", 500_000.into(), "paused"),
        ("result", serde_json::json!({ "error": "unconfirmed" }), "gave"),
    ];
    let write = |(place, (pointer, wrong, words))| {
        let (mut vectors, file) = (vectors.clone(), folder.join(format!("corrupted{place}.json")));
        *vectors.pointer_mut(&format!("/conversations/0/calls/0/{pointer}")).unwrap() = wrong;
        fs::write(&file, vectors.to_string()).unwrap();
        (file, words)
    };
    corruptions.into_iter().enumerate().map(write).collect()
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
