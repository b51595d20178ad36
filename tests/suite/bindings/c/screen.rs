//! The buffered screen: Rust's very bytes, what the vectors cannot show, and what a program links.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use lcdwire_codegen::model::Model;
use lcdwire_tests::{Ran, conformance, run, venv};
use serde_json::Value;

use super::{
    AVR, AWKWARD, Library, SANITIZERS, SHARED, compiler, fixture, in_parallel, output, shipped,
};

/// What every model's runner links, and the folder that it is in.
static COMMON: LazyLock<(PathBuf, Vec<PathBuf>)> = LazyLock::new(|| {
    let (folder, src) = (SHARED.scratch("screen"), SHARED.folder.join("src"));
    let sources =
        ["lcdwire-screen.c", "lcdwire-link.c", "lcdwire_support.c"].map(|it| src.join(it));
    let mut build = compiler("gcc", &SHARED.folder);
    output(build.current_dir(&folder).args(SANITIZERS).arg("-c").args(&sources));
    let mut build = compiler("gcc", &SHARED.folder);
    output(build.current_dir(&folder).arg("-c").arg(fixture("screen/runner.c")));
    let objects = sources.map(|it| folder.join(it.file_name().unwrap()).with_extension("o"));
    (folder, objects.into())
});

/// Only the screen is watched by the sanitizers, since the codecs and drivers have tests of their own.
fn link(library: &Library, name: &str, model: &str, configure: impl Fn(&mut Command)) -> PathBuf {
    let (folder, objects) = &*COMMON;
    let (program, object) = (folder.join(name), folder.join(format!("{name}.model.o")));
    let mut build = compiler("gcc", &library.folder);
    // A screen's file gives way to a model that has its name.
    let is_taken = library.subjects.iter().any(|it| it.model.name == format!("{model}_screen"));
    for part in ["", "_driver", if is_taken { "_screen_" } else { "_screen" }] {
        build.arg("-include").arg(library.source(&format!("{model}{part}")));
    }
    build.args(is_taken.then_some("-DIS_SCREEN_TAKEN"));
    configure(&mut build);
    output(build.arg("-c").arg("-o").arg(&object));
    let runner = (name != "api").then(|| folder.join("runner.o"));
    let mut build = Command::new("gcc");
    output(build.args(SANITIZERS).arg(object).args(objects).args(runner).arg("-o").arg(&program));
    program
}

fn runner(library: &Library, name: &str, model: &Model) -> PathBuf {
    link(library, name, &model.name, |build| {
        build.arg(format!("-DMODEL={}", model.name));
        build.arg(format!("-DUPPER={}", model.name.to_uppercase()));
        build.args(model.address.as_ref().map(|_| "-DHAS_ADDRESS")).arg(fixture("screen/model.c"));
    })
}

fn play(runner: &Path, file: &Path) -> Ran {
    let script = output(venv("python").arg(fixture("screen/script.py")).arg(file));
    run(&mut Command::new(runner), script.as_bytes())
}

fn read(file: &Path) -> Value {
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

fn assert_plays(runner: &Path, file: &Path) {
    let lines = |sequence: &Value| sequence["steps"].as_array().unwrap().len() + 1;
    let count: usize = read(file)["sequences"].as_array().unwrap().iter().map(lines).sum();
    assert_eq!(play(runner, file).stdout, format!("{count}\n"), "{}", file.display());
}

#[test]
fn screens_send_the_bytes_that_rust_does() {
    let painted = [&*SHARED, &*AWKWARD].into_iter().flat_map(|library| {
        library.subjects.iter().filter_map(move |it| Some((library, it, it.screens.as_ref()?)))
    });
    let played = in_parallel(painted, |(library, subject, file)| {
        let (model, name) = (&subject.model, format!("{}.runner", subject.model.name));
        let runner = runner(library, &name, model);
        assert_plays(&runner, file);
        // Longer sequences also reach the user's own glyphs and commands.
        if ["lcdrs2", "sc2004pro"].contains(&&model.name[..]) {
            let text = lcdwire_host::screens::text(model, 400).unwrap();
            assert!(text.contains("[\"send\",") && text.contains("[\"glyph\","));
            fs::write(runner.with_extension("json"), text).unwrap();
            assert_plays(&runner, &runner.with_extension("json"));
        }
    });
    assert!(played.len() >= 13);
}

#[test]
fn the_runner_notices_a_wrong_sequence() {
    let subject = SHARED.subjects.iter().find(|it| it.model.name == "lcdrs2").unwrap();
    let (runner, vectors) =
        (runner(&SHARED, "corrupted", &subject.model), read(subject.screens.as_ref().unwrap()));
    type Corrupt = fn(&mut Value);
    let corruptions: [(&str, Corrupt, &str); 5] = [
        ("/writes/0/0", |step| step["writes"][0][0] = "FF".into(), "wrote those bytes"),
        ("/writes/0", |step| _ = step["writes"].as_array_mut().unwrap().pop(), "more frames"),
        (
            "/writes/0",
            |step| step["writes"].as_array_mut().unwrap().push(["FF", ""].into()),
            "fewer frames",
        ),
        ("/refused", |step| _ = step.as_object_mut().unwrap().remove("refused"), "that outcome"),
        (
            "/refused/character",
            |step| step["refused"]["character"] = "x".into(),
            "another character",
        ),
    ];
    for (pointer, corrupt, words) in corruptions {
        let (mut vectors, file) = (vectors.clone(), runner.with_extension("json"));
        let sequences = vectors["sequences"].as_array_mut().unwrap().iter_mut();
        let mut steps = sequences.flat_map(|it| it["steps"].as_array_mut().unwrap());
        corrupt(steps.find(|step| step.pointer(pointer).is_some()).unwrap());
        fs::write(&file, vectors.to_string()).unwrap();
        let ran = play(&runner, &file);
        assert!(ran.code == Some(1) && ran.stdout.contains(words), "{words}: {ran:?}");
    }
}

#[test]
fn a_screen_survives_faults_and_bad_arguments() {
    let program = link(&SHARED, "api", "sc2004pro", |build| _ = build.arg(fixture("screen/api.c")));
    output(&mut Command::new(program));
}

#[test]
fn a_program_links_only_the_widgets_that_it_calls() {
    let folder = conformance::scratch("c-screen-size");
    let mut build = compiler("avr-gcc", &shipped());
    output(
        build.current_dir(&folder).args(AVR).arg("-c").arg(shipped().join("src/lcdwire-screen.c")),
    );
    let linked = |calls: &[&str]| {
        let mut build = Command::new("avr-gcc");
        build.current_dir(&folder).args(AVR).args(["-nostartfiles", "lcdwire-screen.o"]);
        output(build.args(calls.iter().map(|call| format!("-Wl,-u,lcdwire_{call}"))));
        output(Command::new("avr-nm").arg(folder.join("a.out")))
    };
    let plain = linked(&["screen_flush", "screen_bar", "screen_fixed_point"]);
    let with_text = linked(&["screen_flush", "rt_screen_print"]);
    assert!(plain.contains("screen_bar") && !with_text.contains("screen_bar"));
    for table in ["font_glyphs", "look_alikes", "composed", "short_plain", "long_plain"] {
        assert!(!plain.contains(table) && with_text.contains(&format!(" t {table}\n")), "{table}");
    }
    for unused in ["marquee", "paragraph", "big_digits", "__mulsf3"] {
        assert!(!plain.contains(unused) && !with_text.contains(unused), "{unused}");
    }
}
