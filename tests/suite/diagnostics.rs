//! Every spec under `tests/faults`, beside what `check` says of it.

use lcdwire_codegen::load::yaml_files;
use lcdwire_tests::{lcdwire_in, root};

#[test]
fn faults_are_explained() {
    let folder = root().join("tests/faults");
    for file in yaml_files(&folder).unwrap() {
        let ran = lcdwire_in(&folder, &["check", file.file_name().unwrap().to_str().unwrap()]);
        assert_eq!((ran.code, &ran.stdout[..]), (Some(1), ""), "{ran:?}");
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(file.file_stem().unwrap().to_str().unwrap(), ran.stderr);
        });
    }
}
