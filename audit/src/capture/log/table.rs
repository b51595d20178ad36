//! A table with a header and a byte or a frame to a row, as logic analysers export.

use lcdwire_codegen::model::Side;

use super::record::Record;
use super::{numbers, prefix};
use crate::capture::timeline::Stamp;

const DATA_NAMES: [&str; 7] = ["data", "value", "byte", "hex", "payload", "bytes", "frame"];

pub struct Table {
    delimiter: char,
    /// The columns with bytes. There are two where each direction has its own.
    data: Vec<(usize, Option<Side>)>,
    /// The column, and how many of its units make a second.
    time: Option<(usize, u32)>,
}

fn cells(line: &str, delimiter: char) -> Vec<&str> {
    let mut is_quoted = false;
    let parts = move |c: char| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    };
    line.split(parts).map(|cell| cell.trim().trim_matches('"').trim()).collect()
}

impl Table {
    pub fn from_header(line: &str) -> Option<Self> {
        let delimiter = ['\t', ';', ',', '|'].into_iter().find(|&mark| line.contains(mark))?;
        let cells = cells(line, delimiter);
        if cells.iter().any(|cell| cell.contains(char::is_numeric) || cell.contains(['\\', '\''])) {
            return None;
        }
        let names: Vec<Vec<String>> =
            cells.iter().map(|cell| prefix::words(cell).map(str::to_lowercase).collect()).collect();
        let has = |column: usize, word: &str| names[column].iter().any(|own| own == word);
        let columns = || (0..names.len()).filter(|&column| (1..=3).contains(&names[column].len()));
        let time = columns().find(|&at| ["time", "timestamp"].iter().any(|word| has(at, word)));
        let time = time.map(|column| {
            let units = [("ms", 1_000), ("us", 1_000_000), ("ns", 1_000_000_000)];
            (column, units.iter().find(|unit| has(column, unit.0)).map_or(1, |unit| unit.1))
        });
        let mut data: Vec<_> = (columns().filter(|&at| has(at, "tx") != has(at, "rx")))
            .map(|column| (column, prefix::side(cells[column])))
            .collect();
        if data.is_empty() {
            let ends_in =
                |name| columns().find(|&at| names[at].last().is_some_and(|last| last == name));
            let holds = |name| columns().find(|&at| has(at, name));
            let column = (DATA_NAMES.into_iter().find_map(ends_in))
                .or(DATA_NAMES.into_iter().find_map(holds))?;
            data.push((column, None));
        }
        // Prose has commas too.
        let is_header = time.is_some()
            || (names.len() > 1 && names.iter().all(|name| name.len() < 2) && !line.contains(", "));
        is_header.then_some(Self { delimiter, data, time })
    }

    pub fn parse(&self, line: &str) -> Result<Option<Record>, String> {
        let cells = cells(line, self.delimiter);
        let mut filled = self.data.iter().filter_map(|&(column, side)| {
            Some((*cells.get(column).filter(|cell| !cell.trim_matches('-').is_empty())?, side))
        });
        let Some((cell, side)) = filled.next() else { return Ok(None) };
        if filled.next().is_some() {
            return Err("this row has bytes in both directions; put each on its own row".into());
        }
        let payload = numbers::read_whole(cell)
            .ok_or_else(|| format!("`{cell:.24}` is not a byte; export the table in hex"))?;
        let side = side.or_else(|| cells.iter().find_map(|cell| prefix::side(cell)));
        let stamp = self.time.and_then(|(column, per_second)| {
            let mut cell = cells.get(column)?.replace(',', ".");
            match prefix::seconds(&cell) {
                Some(stamp) => {
                    Some(Stamp::elapsed(stamp.at / per_second, stamp.resolution / per_second))
                }
                None if cell.starts_with('-') => None,
                None => prefix::take_time(&mut cell),
            }
        });
        Ok(Some(Record::certain(payload, side, stamp)))
    }
}
