//! Evidence, captures, thresholds and the pages that show them.

use lcdwire_tests::{lcdwire, lcdwire_in, lcdwire_with};
use serde_json::{Value, json};

fn entry<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|entry| entry["name"] == name).unwrap_or(&Value::Null)
}

#[test]
fn evidence_is_what_the_spec_declares() {
    let report = &lcdwire(&["audit", "lcdrs2", "sc1602mbs", "--json"]).json_lines()[0];
    let [lcd, modbus] = [0, 1].map(|place| &report["models"][place]);
    assert_eq!(
        [
            &entry(&lcd["entries"], "hd44780")["emulated"],
            &entry(&lcd["entries"], "clear")["emulated"]
        ],
        [false, true]
    );
    assert_eq!(
        [
            &entry(&modbus["entries"], "unsigned")["example"],
            &entry(&modbus["entries"], "signed")["example"]
        ],
        ["vendor", "derived"]
    );
    assert_eq!(
        modbus["opcodes"],
        json!([{ "after": "[address]", "free": 253, "used": { "05": "write_coil", "06": "write_register", "10": "write_registers" } }])
    );
    assert_eq!(
        [&lcd["opcodes"][1]["after"], &lcd["opcodes"][1]["free"]],
        [&json!("FE"), &json!(256 - 18)]
    );
}

#[test]
fn the_released_models_name_every_source() {
    let report = &lcdwire(&["audit", "tests/data/format1", "--min-sourced", "100", "--json"])
        .json_lines()[0];
    assert_eq!(report["failures"], json!([]));
    assert!(
        report["models"].as_array().unwrap().iter().all(|model| model["totals"]["confirmed"] == 0)
    );
}

#[test]
fn each_threshold_can_pass_and_fail() {
    let folder = tempfile::tempdir().unwrap();
    let spec = "{ format: 1, model: half, gaps: [One.], commands: { bare: { wire: [1] }, full: { wire: [2],
        source: A, assumption: B, confirmed: C, effect: clear, examples: [{ bytes: '02', from: vendor }] } } }";
    std::fs::write(folder.path().join("half.yaml"), spec).unwrap();
    let limits = ["sourced", "examples", "vendor", "emulated", "confirmed"]
        .map(|name| (format!("--min-{name}"), "50", "50.1"));
    for (flag, met, unmet) in limits
        .into_iter()
        .chain(["--max-assumptions", "--max-gaps"].map(|flag| (flag.into(), "1", "0")))
    {
        lcdwire_in(folder.path(), &["audit", "half.yaml", &flag, met]).success();
        lcdwire_in(folder.path(), &["audit", "half.yaml", &flag, unmet])
            .found(&format!(" {unmet}"));
    }
}

#[test]
fn a_capture_shows_what_was_used_and_what_is_unexplained() {
    let audit = |model, hex: &str, more: &[&str]| {
        lcdwire_with(
            &[&["audit", model, "--capture", "-", "--json"], more].concat(),
            hex.as_bytes(),
        )
    };
    let ran = audit("sc2004pro", "EF 65 EE 65 FE 07 FE 63 99 FE 07 EA EE 65", &[]);
    let capture = &ran.json_lines()[0]["models"][0]["capture"];
    assert_eq!(
        [
            &entry(&capture["used"], "backlight_off")["count"],
            &entry(&capture["used"], "ack")["count"]
        ],
        [2, 2]
    );
    assert!(
        entry(&capture["unused"], "backlight_on").is_object()
            && entry(&capture["unused"], "select").is_null()
    );
    assert_eq!(
        capture["unexplained"],
        json!([{ "offset": 6, "length": 3, "bytes": "FE 63 99", "reason": "no message starts with these bytes" }])
    );
    ran.found("does not explain 3 of the capture's 14 bytes");
    audit("sc2004pro", "FE 07", &[]).success();
    audit("sc2004pro", "FE 07", &["--min-used", "10"]).found("capture: 1 of 31");
    audit("sc2004pro", "", &[]).found("the capture is empty");

    // Made with pymodbus: function 16 for register 40018 alone, then a write to 40100.
    let ran = audit("sc1602mbs", "01 10 00 11 00 01 02 EB 03 AB E0 01 06 00 63 00 01 B8 14", &[]);
    assert_eq!(
        entry(&ran.json_lines()[0]["models"][0]["capture"]["used"], "show_unsigned")["count"],
        1
    );
    assert!(
        audit("sc1602mbs", "01 06 00 17 00 63 79 E7", &[])
            .stdout
            .contains("40024 gets a value that no command sends")
    );
    assert!(ran.stdout.contains("40100 is not in the map"));
}

#[test]
fn text_from_a_spec_stays_text_on_every_page() {
    let page = |flag| lcdwire(&["audit", "tests/data/torture.yaml", flag]).success();
    let html = page("--html");
    assert!(html.contains("&lt;b&gt;&amp;amp;") && html.matches("</title>").count() == 1);
    assert!(
        ["<script", "<link", "<img", "url(", "href=\"h"].iter().all(|loads| !html.contains(loads))
    );

    let folder = tempfile::tempdir().unwrap();
    lcdwire(&[
        "generate",
        "reference",
        "--spec",
        "tests/data/torture.yaml",
        "--out",
        folder.path().to_str().unwrap(),
    ])
    .success();
    let reference = std::fs::read_to_string(folder.path().join("reference/torture.md")).unwrap();
    for markdown in [page("--markdown"), reference.split_once('\n').unwrap().1.into()] {
        let mut shown = String::new();
        for event in
            pulldown_cmark::Parser::new_ext(&markdown, pulldown_cmark::Options::ENABLE_TABLES)
        {
            use pulldown_cmark::{Event, Tag};
            match event {
                Event::Text(text) => shown += &text,
                Event::Html(_)
                | Event::InlineHtml(_)
                | Event::Start(Tag::Emphasis | Tag::Image { .. }) => panic!("{event:?}"),
                _ => {}
            }
        }
        assert!(shown.contains("``` assert!(false) ``` - [link] <b>&amp; | http://example.com 1."));
        assert!(!markdown.contains(['\0', '\u{202E}', '\t']));
    }
}

#[test]
fn the_terminal_report() {
    insta::assert_snapshot!(lcdwire(&["audit", "sc4dlitea"]).success());
}
