//! The planner's byte counts, against LCDproc's screens and against a search of every way.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::fs;

use lcdwire::sc2004pro;
use lcdwire_codegen::interpret::{Instance, find_message, sample};
use lcdwire_codegen::model::{Model, Side};
use lcdwire_tests::root;
use lcdwire_tests::scripted::Script;

use super::{interpreted, take_bytes};

#[path = "../../bench/sequence.rs"]
mod sequence;

#[test]
fn the_reference_screens_take_no_more_than_their_targets() {
    for (name, target) in [("dashboard", 1768), ("menu", 1079), ("pages", 2239)] {
        let script = Script::new(&[]);
        let mut lcd =
            sc2004pro::Display::at(script.link(sc2004pro::LINE), sc2004pro::Address::BROADCAST);
        let mut screen = sc2004pro::Screen::new();
        screen.flush(&mut lcd).unwrap();
        assert_eq!(take_bytes(&script), 1, "the screen is cleared first");
        let screens =
            fs::read_to_string(root().join(format!("tests/data/screens/{name}.txt"))).unwrap();
        for text in screens.split('\x0C') {
            screen.clear();
            screen.print(text).unwrap().flush(&mut lcd).unwrap();
        }
        let sent = take_bytes(&script);
        println!("{name}: {sent} bytes");
        assert!((target / 2..=target).contains(&sent), "{name} took {sent} bytes");
    }
}

/// `tests/bench/screens` checks each of these screens on the emulator, and runs LCDd beside them.
#[test]
fn a_rich_screen_takes_no_more_than_its_published_bytes() {
    let names = ["dashboard", "menu", "pages", "bars"];
    for (spec, targets) in [
        ("spec/examples/matrix_orbital.yaml", [1768, 1177, 2298, 3307]),
        ("spec/sc2004pro.yaml", [1768, 1079, 2239, 3470]),
    ] {
        for (name, target) in names.into_iter().zip(targets) {
            let models = lcdwire_codegen::load_path(&root().join(spec), |_| {}).unwrap();
            let script = Script::new(&[]);
            let (screen, mut lcd) = interpreted(models.into_iter().next().unwrap(), &script);
            let mut screen = screen.rich().store_glyphs(16);
            screen.flush(&mut lcd).unwrap();
            take_bytes(&script);
            let path = root().join(format!("tests/data/screens/{name}.txt"));
            for text in fs::read_to_string(path).unwrap().split('\x0C') {
                sequence::draw(&mut screen, text).unwrap();
                screen.flush(&mut lcd).unwrap();
            }
            let sent = take_bytes(&script);
            assert!((target / 2..=target).contains(&sent), "{spec}: {name} took {sent} bytes");
        }
    }
}

const COLUMNS: usize = 6;
const CELLS: usize = 2 * COLUMNS;

/// One command, as the datasheets describe it. Sets of cells are bit masks.
struct Move {
    bytes: usize,
    from_cursor: Option<usize>,
    touched: u16,
    left_wrong: u16,
    to_cursor: Option<usize>,
}

fn wrong_cells(start: usize, shown: &[u8], wanted: &[u8]) -> u16 {
    (start..)
        .zip(shown)
        .filter(|(cell, byte)| wanted[*cell] != **byte)
        .map(|(cell, _)| 1 << cell)
        .sum()
}

fn moves(model: &Model, wanted: &[u8]) -> Vec<Move> {
    let mut found = Vec::new();
    let mut offer = |name: &str, fields: &[&str], start: usize, text: &[u8], to_cursor| {
        let command =
            find_message(model, Side::Host, name).and_then(|it| Instance::parse(it, fields, None));
        found.extend(command.ok().and_then(|it| it.encode(model).ok()).map(|bytes| Move {
            bytes: bytes.len(),
            from_cursor: (name == "text").then_some(start),
            touched: ((1 << text.len()) - 1) << start,
            left_wrong: wrong_cells(start, text, wanted),
            to_cursor,
        }));
    };
    offer("clear", &[], 0, &[b' '; CELLS], Some(0));
    offer("home", &[], 0, &[], Some(0));
    for start in 0..CELLS {
        let (row, column) =
            (&format!("row={}", start / COLUMNS), &format!("column={}", start % COLUMNS));
        offer("set_cursor", &[row, column], 0, &[], Some(start));
        if start % COLUMNS == 0 {
            offer("clear_row", &[row], start, &[b' '; COLUMNS], None);
        }
        for end in start + 1..=CELLS {
            let bytes = &wanted[start..end];
            let text = &format!("text={}", bytes.escape_ascii());
            if (end - 1) / COLUMNS == start / COLUMNS {
                offer("text", &[text], start, bytes, Some(end).filter(|end| end % COLUMNS != 0));
            }
            if bytes.len().is_multiple_of(2) {
                offer("write_text", &[row, column, text], start, bytes, None);
            }
        }
    }
    found
}

fn fewest_bytes(model: &Model, shown: &[u8], cursor: Option<usize>, wanted: &[u8]) -> usize {
    let (moves, mut seen) = (moves(model, wanted), HashSet::new());
    let mut open = BinaryHeap::from([Reverse((0, wrong_cells(0, shown, wanted), cursor))]);
    loop {
        let Reverse((bytes, wrong, cursor)) = open.pop().unwrap();
        if wrong == 0 {
            return bytes;
        }
        if seen.insert((wrong, cursor)) {
            let possible =
                moves.iter().filter(|it| it.from_cursor.is_none() || it.from_cursor == cursor);
            open.extend(possible.map(|it| {
                Reverse((bytes + it.bytes, wrong & !it.touched | it.left_wrong, it.to_cursor))
            }));
        }
    }
}

#[test]
fn each_update_is_as_short_as_exhaustive_search_makes_it() {
    let narrow_map = "modbus: { holding_registers: { text: { count: 6 } } },
        commands: { write_text: { examples: null, fields: { row: { scale: 3 }, column: { range: [0, 4] }, text: { length: [1, 12] } } } }";
    let narrow = "commands: { set_cursor: { examples: null } }";
    let plain_pro = "commands: { set_cursor: { examples: null }, clear_column: null }";
    let plain_rs2 = "commands: { set_cursor: { examples: null }, cursor_left: null, cursor_right: null, backspace: null }";
    // The search leaves out cleared columns and cursor steps. With them the planner does better.
    for (base, changes, has_more) in [
        ("pro", plain_pro, false),
        ("lcdrs2", plain_rs2, false),
        ("sc1602mbs", narrow_map, false),
        ("pro", narrow, true),
        ("lcdrs2", narrow, true),
    ] {
        let spec = format!(
            "{{ format: 1, model: small, extends: {base}, display: {{ rows: 2, columns: {COLUMNS} }}, {changes} }}"
        );
        let load = || lcdwire_codegen::load_text("small.yaml", &spec).unwrap();
        let (model, script, mut choose) = (load(), Script::new(&[]), sample::seeded(11));
        let (mut screen, mut driver) = interpreted(load(), &script);
        let mut show = |cells: &[u8]| {
            let (top, bottom) = str::from_utf8(cells).unwrap().split_at(COLUMNS);
            screen.clear();
            screen.print(&format!("{top}\n{bottom}")).unwrap().flush(&mut driver).unwrap();
            take_bytes(&script)
        };
        let mut shorter = 0;
        for _ in 0..300 {
            let mut old: Vec<u8> = (0..CELLS).map(|_| b" ab"[choose(3) as usize]).collect();
            let last = choose(CELLS as u64) as usize;
            // Changing one cell alone leaves the cursor in a known place: just after it.
            for byte in *b"cd" {
                old[last] = byte;
                show(&old);
            }
            let cursor = Some(last + 1).filter(|cell| cell % COLUMNS != 0);
            let (odds, kinds) = (1 + choose(5), 1 + choose(4));
            let change =
                |&cell| if choose(odds) == 0 { b"  ab"[choose(kinds) as usize] } else { cell };
            let new: Vec<u8> = old.iter().map(change).collect();
            let (from, to) = (old.escape_ascii(), new.escape_ascii());
            let (sent, fewest) = (show(&new), fewest_bytes(&model, &old, cursor, &new));
            assert!(sent <= fewest, "{base}: '{from}' to '{to}' took {sent}, not {fewest}");
            shorter += usize::from(sent < fewest);
        }
        assert_eq!(shorter > 0, has_more, "{base}");
    }
}
