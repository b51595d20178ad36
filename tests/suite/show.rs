//! `show`: drawn characters, widgets and piped input.

use lcdwire_tests::{lcdwire, lcdwire_with};

#[test]
fn refusals_name_the_flag_that_helps() {
    lcdwire(&["show", "sc4dlitea", "123456"]).refused("--fit");
    lcdwire(&["show", "sc2004pro", "21.5°C"]).refused("--store-glyphs");
    lcdwire(&["show", "lcdrs2", "--markup", "{bar 85}"]).refused("line 1: `85` is not a level");
}

#[test]
fn a_line_may_start_with_a_minus() {
    assert!(lcdwire(&["show", "lcdrs2", "-5 C"]).success().contains("│-5 C "));
    lcdwire(&["show", "lcdrs2", "--prot", "x"]).refused("--prot");
}

#[test]
fn piped_text_is_shown() {
    let shown = lcdwire_with(&["show", "lcdrs2"], "\u{FEFF}e\u{301}\r\nb\r\n".as_bytes()).success();
    assert!(shown.contains("│é ") && shown.contains("│b "), "{shown}");
    lcdwire_with(&["show", "lcdrs2"], b"\xFF").refused("not UTF-8");
}
