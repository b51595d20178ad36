//! The tables that the scanner could not read, so that an audit never passes in ignorance.

use std::collections::BTreeSet;

use super::cells::{COMMAND_TITLES, Grid, is_reserved, says};
use super::lexer::Atom;

/// Fewer rows are as likely stray lines as a table.
pub const LEAST_ROWS: usize = 3;

pub struct Unread {
    /// The rows that were not understood, counted from 1.
    pub lines: Vec<usize>,
    /// Its heading says that it lists commands or registers.
    pub is_titled: bool,
}

/// The tables with a column of commands, of which most rows were not understood.
pub fn titled(lines: &[Vec<Atom>], grids: &[Grid], understood: &BTreeSet<usize>) -> Vec<Unread> {
    let is_commands = |title: &&[Atom]| title.len() <= 2 && says(title, COMMAND_TITLES);
    let tables = grids.iter().filter(|grid| grid.titles(lines).iter().any(is_commands));
    let unread = tables.filter_map(|grid| {
        let rows = grid.rows.iter().filter(|&&row| !is_reserved(&lines[row]));
        let lines: Vec<usize> =
            rows.map(|row| row + 1).filter(|line| !understood.contains(line)).collect();
        (lines.len() >= LEAST_ROWS && 3 * lines.len() > 2 * grid.rows.len())
            .then_some(Unread { lines, is_titled: true })
    });
    unread.collect()
}
