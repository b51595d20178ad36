//! Short manuals, written for these tests in the ways that vendors write theirs.

use lcdwire_audit::manual;
use lcdwire_codegen::interpret::sample::seeded;
use lcdwire_codegen::model::Model;
use lcdwire_tests::{lcdwire, lcdwire_with};

use super::changed;

/// `LINE:NAME` for each command that is covered, and `LINE!WHAT` for each gap.
pub fn findings(model: &Model, text: &str) -> String {
    let coverage = manual::read(model, text);
    let commands = coverage.covered.iter().filter(|entry| entry.0.0 == "command");
    let covered = commands
        .flat_map(|((_, name), lines)| lines.iter().map(move |&line| (line, format!(":{name}"))));
    let mut all: Vec<_> = covered
        .chain(coverage.lacking.iter().map(|gap| (gap.line, format!("!{}", gap.what))))
        .collect();
    all.sort();
    all.iter().map(|(line, what)| format!("{line}{what}")).collect::<Vec<_>>().join(", ")
}

#[track_caller]
pub fn check(model: &str, text: &str, expected: &str) {
    assert_eq!(findings(&lcdwire_codegen::load(model).unwrap(), text), expected, "in:\n{text}");
}

#[test]
fn every_spelling_of_a_command_is_found_and_so_is_one_that_the_spec_lacks() {
    for spelling in [
        "[0xFE] [0x@@]",
        "[ 0xFE ][ 0x@@ ]",
        "254 , ##",
        "254,##",
        "254 ##",
        "OXFE Ox@@",
        "OxXFE | O0x@@ | None",
        "FE @@",
        "FEh @@h",
        "$FE $@@",
        "\\xFE\\x@@",
        "&HFE, &H@@",
        "<254><##>",
        "{0xFE, 0x@@}",
        "254 (0xFE), ## (0x@@)",
        "`0xFE` `0x@@`",
        "0xFE\n0x@@",
        "254 ##\tFE @@",
        "0xFE [ 0d254 ] | 0x@@ [ 0d## ] |",
        "0xFE 0x@@ 1 ms",
        "Send 0xFE followed by 0x@@.",
        "FE-@@",
        "FE:@@",
        "fe @@",
        "PRINT CHR$(254);CHR$(##)",
        "Serial.write(0xFE); Serial.write(0x@@);",
        "Send the command [0xFE]\n[0x@@]",
    ] {
        for (byte, expected) in [(0x4A, "2:cursor_right"), (0x6B, "2!FE 6B")] {
            let bytes =
                spelling.replace("@@", &format!("{byte:02X}")).replace("##", &byte.to_string());
            check("lcdrs2", &format!("Moving on\n{bytes}"), expected);
        }
    }
}

#[test]
fn placeholders_stand_for_fields_and_for_opcodes() {
    check(
        "sc2004pro",
        "254 , 45 , [row (0 - 3)]\n254, [slot (101 to 108)], [20 bytes]",
        "1:clear_row, 2:define_message",
    );
    check(
        "sc2004pro",
        "254, [slot (101 to 110)], [20 bytes]",
        "1!FE [slot (101 to 110)] [20 bytes]",
    );
    check("sc2004pro", "All commands go 0xFE [command] [arguments]. The prefix is 254.", "");
    check(
        "sc4dlitea",
        "[uid] ['b'] [four letters]\nSend uid 0x66 0x07 0xCF\n[uid]['z']\nUID 30 is special",
        "1:text, 2:show_unsigned, 3![uid] 7A",
    );
}

#[test]
fn a_known_opcode_with_other_arguments_is_a_gap() {
    let coverage = |text| {
        manual::read(Box::leak(Box::new(changed("sc2004pro", ""))), text).lacking.remove(0).reason
    };
    assert_eq!(coverage("[0xFE] [0x2D] [0x04]"), "has a value that `clear_row` does not take");
    assert_eq!(coverage("[0xFE] [0x07] [seconds]"), "has more arguments than `backlight_off`");
}

#[test]
fn single_bytes_count_only_where_the_text_says_that_they_are_commands() {
    let table = "Action\tCode\nGlyphs\t0 to 7\nTop left\t11\nRing the bell\t14\nLamp on\t254,6\nWipe\t13\nPage 2 of 9";
    check("sc2004pro", table, "2:glyph, 3:home, 4!0E, 5:backlight_on, 6:clear");
    check(
        "sc2004pro",
        "The stop byte is 0xEA (234).\nThe wipe command (Dec 13) is slow.\nSend 0x1F to sleep.",
        "1:deselect, 2:clear, 3!1F",
    );
    check(
        "sc2004pro",
        "Decimal Command Meaning\n9 Tab right\n11 Top left\n12 Next line",
        "2!09, 3:home, 4:next_row",
    );
}

#[test]
fn a_table_may_leave_out_the_prefix_or_the_frame() {
    check(
        "newhaven",
        "0x41 Switch on\n0x42 Switch off\n0x61 Change the rate\n0x51 Wipe",
        "1:display_on, 2:display_off, 3!61, 4:clear",
    );
    check(
        "crystalfontz",
        "6 (0x06): Wipe\n11 (0x0B): Place\n12 (0x0C): Cursor style",
        "1:clear, 2:set_cursor, 3!0C",
    );
}

#[test]
fn a_second_prefix_is_not_taken_for_text() {
    check(
        "newhaven",
        "Dim  0x7C 0x80\nSplash  0x7C 0x49\nWidth  0x7C 0x43",
        "1!7C 80, 2!7C 49, 3!7C 43",
    );
    check("lcdrs2", "Send ESC A to go up.", "1!1B 41");
}

#[test]
fn the_rest_of_a_manual_raises_nothing() {
    let text = "Pin  Name  Use\n1  VSS  Ground\n2  VDD  Supply\n3  RXD  Data in\n4  TXD  Data out\n6  CTS  Unused\n7  RTS  Unused
        9600, 8, N, 1 or 19200 bps; 38400 baud at most. Up to 254 units, 12 V, 40000 hours.
        “H” level  2.2\n“L” level  0.6\n“H” output  2.4\n“L” output  0.4
        Row 1 : 0x0B (00001011)\nRow 2 : 0x15\nD0 D1 D2 D3\nSee [www.example.com](index) and <b>note</b> [1].
        1 2 3 4 5 6 7 8 9 10 11 12 13\nValues run from -32768 to 32767.";
    for model in ["sc2004pro", "lcdrs2", "sc4dlitea", "sc1602mbs", "crystalfontz", "matrix_orbital"]
    {
        check(model, text, "");
    }
}

#[test]
fn lines_with_bytes_that_make_no_sense_are_listed() {
    let model = changed("lcdrs2", "");
    let lines: Vec<_> = manual::read(&model, "OXFE Ox4S\nplain words\nmask = 0x1F\nOXFE 0x41")
        .uninterpreted
        .iter()
        .map(|line| line.0)
        .collect();
    assert_eq!(lines, [1, 3]);
}

#[test]
fn registers_functions_and_frames_are_held_to_the_map() {
    let text = "40017\tNumber\n0x0019 (40026)\tContrast\nRegisters 40023 to 40027\nFunction codes 05 and 03
        [ID] [0x05] [0x00] [0x01] [0xFF] [0x00] [CRC HI] [CRC LO]\n[ID] [0x05] [0x00] [0x02] [0xFF] [0x00] [CRC]
        [ID] [0x06] [0x00] [0x16] [0xXX] [0xXX]\n01 06 00 11 EB 03 D7 3E";
    let expected = "1:show_unsigned, 2!40026, 3!40026, 3:clear, 3:show_message, 4!function 03, 4:write_coil, \
        5:set_output, 6![ID] 05 00 02 FF 00 [CRC], 7:clear, 8:show_unsigned";
    check("sc1602mbs", text, expected);
    assert_eq!(
        findings(&changed("sc1602mbs", "commands: { show_signed: null }"), "Write 40019."),
        "1!40019"
    );
}

#[test]
fn removing_any_command_names_its_line() {
    let lines = [
        ("select", "Begin with [0xEF] [0x65]."),
        ("deselect", "The stop byte is 0xEA."),
        ("text", "Sending \"Hello\" shows it."),
        ("glyph", "Own shapes\t0 to 7"),
        ("home", "Top left\t11"),
        ("backlight_flash", "Flash\t254,11"),
        ("clear", "Wipe\t13"),
        ("set_baud", "Slow\t254,31"),
        ("define_message", "Keep\t254, [slot], [text]"),
    ];
    let text = lines.map(|line| line.1).join("\n");
    for (line, (name, _)) in (1..).zip(lines) {
        let model = changed("sc2004pro", &format!("session: null, commands: {{ {name}: null }}"));
        let gaps: Vec<usize> =
            manual::read(&model, &text).lacking.iter().map(|gap| gap.line).collect();
        assert_eq!(gaps, [line], "{name}");
    }
}

#[test]
fn no_text_makes_it_panic() {
    let pieces = [
        "0x", "FE", "254", "[", "]", "(", ")", "'", "“", "é", " ", "  ", "\t", "\n", ",", "-",
        "to", "ESC", "40001", "465536", "command", "\\x", "h", "0", "1", "<", ">", "0d",
    ];
    let mut choose = seeded(2);
    for model in ["sc2004pro", "sc1602mbs"].map(|name| changed(name, "")) {
        for _ in 0..300 {
            let text: String =
                (0..60).map(|_| pieces[choose(pieces.len() as u64) as usize]).collect();
            assert!(
                manual::read(&model, &text)
                    .lacking
                    .iter()
                    .all(|gap| gap.line <= text.lines().count())
            );
        }
    }
}

#[test]
fn the_command_line_fails_on_a_gap_and_on_the_wrong_text() {
    let audit = |text: &[u8]| lcdwire_with(&["audit", "lcdrs2", "--datasheet", "-"], text);
    let utf16: Vec<u8> =
        "\u{FEFF}Wipe\r\n0xFE 0x51\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert!(audit(&utf16).success().contains("clear  2"));
    audit(b"0xFE 0x51\n\n0xFE 0x59").found("at line 3");
    lcdwire_with(&["audit", "lcdrs2", "--datasheet", "-", "--waive", "2"], b"0xFE 0x51\n0xFE 0x59")
        .success();
    lcdwire_with(&["audit", "sc1602mbs", "--datasheet", "-"], b"Use function 06.")
        .found("no register");
    audit(b"A recipe for soup").found("no command in the datasheet matches");
    lcdwire(&["audit", "--datasheet", "README.md"]).refused("name the one MODEL");
}

#[test]
fn columns_and_headings_in_decimal_and_hex_name_one_byte() {
    let table = "Name  Dec  Hex  ASCII\nTop left  72  48  H\nWipe  88  58  X\nWrap  67  43  C\nKeys  38  26  &";
    check("matrix_orbital", table, "2:home, 3:clear, 4:wrap_on, 5!26");
    check("matrix_orbital", "ASCII 254 \"G\" [column] [row]", "1:set_cursor");
    check(
        "crystalfontz",
        "13 (0x0D): Contrast\ntype: 0x06 = 6\nreply type: 0x40 | 0x01 = 0x41",
        "1!0D, 2:clear",
    );
}

#[test]
fn a_wire_address_belongs_to_the_table_that_its_heading_names() {
    check(
        "sc1602mbs",
        "Coils\n0x0001  Output\n0x0002  Buzzer\nHolding registers\n0x0016  Wipe",
        "2:set_output, 3!00003, 5:clear",
    );
    check(
        "sc1602mbs",
        "0x0011 (40023)  Wipe\n4x0026  Contrast",
        "1!0x0011 (40023), 1:clear, 2!40026",
    );
    check(
        "sc1602mbs",
        "Function codes: 05, 06, 06, 16\nLouisville, KY 40202",
        "1:write_coil, 1:write_register, 1:write_registers",
    );
}
