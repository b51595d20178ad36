//! The commands that the screen planner may use, found from their effects.
//!
//! A command counts only if it has that one effect, can be given all that it needs, and does not
//! wear out memory.

use std::sync::Arc;

use super::{
    Action, Argument, Charset, Display, Int, Kind, Mapping, Message, Model, Piece, Text, Value,
};

pub struct Painting<'m> {
    pub display: &'m Display,
    pub charset: &'m Charset,
    pub pens: Vec<Pen<'m>>,
    pub glyph: Option<Brush<'m>>,
    pub glyph_slots: u8,
    pub move_cursor: Option<Brush<'m>>,
    pub home: Option<Brush<'m>>,
    pub clear: Option<Brush<'m>>,
    pub clear_row: Option<Brush<'m>>,
    pub points: Option<Brush<'m>>,
    pub stop_scrolling: Option<Brush<'m>>,
    pub shifts: bool,
}

pub struct Brush<'m> {
    pub command: &'m Message,
    /// For each of its fields, the effect's parameter that it stands for.
    pub parameters: Vec<&'static str>,
}

/// A brush that writes text. Lengths are in bytes of text.
pub struct Pen<'m> {
    pub brush: Brush<'m>,
    /// `None` writes at the cursor.
    pub grid: Option<Grid>,
    pub text: &'m Text,
    pub min: usize,
    pub multiple: usize,
    pub overhead: usize,
    /// Text of this length has a layout of its own, with this overhead.
    pub short: Option<(usize, usize)>,
}

/// Every `step`th column of `row`, or of any row.
#[derive(Clone, Copy)]
pub struct Grid {
    pub row: Option<usize>,
    pub step: usize,
    pub runs_on: bool,
}

impl Painting<'_> {
    pub fn uses(&self, command: &Message) -> bool {
        let mut brushes = self.pens.iter().map(|pen| &pen.brush).chain(self.other_brushes());
        brushes.any(|brush| std::ptr::eq(brush.command, command))
    }

    fn other_brushes(&self) -> impl Iterator<Item = &Brush<'_>> {
        let others = [
            &self.glyph,
            &self.move_cursor,
            &self.home,
            &self.clear,
            &self.clear_row,
            &self.points,
            &self.stop_scrolling,
        ];
        others.into_iter().flatten()
    }

    /// Whether text can run on from one row into the next.
    pub fn runs_on(&self) -> bool {
        self.pens.iter().any(|pen| pen.grid.is_some_and(|grid| grid.runs_on))
    }

    /// How many cells are planned together: a row, or all of them if text runs on.
    pub fn band_len(&self) -> usize {
        self.display.columns * if self.runs_on() { self.display.rows } else { 1 }
    }

    /// The most bytes of text that the planner sends in one command.
    pub fn longest_text(&self) -> usize {
        let widest = self.charset.entries.iter().map(|entry| entry.1.len()).max().unwrap_or(1);
        self.pens.iter().map(|pen| pen.text.max).max().unwrap_or(0).min(self.band_len() * widest)
    }

    /// The longest frame that the planner sends.
    pub fn longest_frame(&self) -> usize {
        let overhead = |pen: &Pen| pen.overhead.max(pen.short.map_or(0, |short| short.1));
        let texts =
            self.pens.iter().map(|pen| overhead(pen) + pen.text.max.min(self.longest_text()));
        texts.chain(self.other_brushes().map(Brush::cost)).max().unwrap_or(0)
    }
}

impl<'m> Brush<'m> {
    fn of(command: &'m Message, action: Action) -> Option<Self> {
        let [effect] = &command.effects[..] else { return None };
        let parameter = |field| {
            let mut uses =
                effect.arguments.iter().filter(|argument| argument.1 == Argument::Field(field));
            uses.next().filter(|_| uses.next().is_none()).map(|argument| argument.0)
        };
        let parameters = (0..command.fields.len()).map(parameter).collect::<Option<_>>()?;
        (effect.action == action && !command.nonvolatile).then_some(Self { command, parameters })
    }

    /// The bytes that it takes.
    pub fn cost(&self) -> usize {
        self.command.max_len()
    }

    fn field(&self, parameter: &str) -> Option<usize> {
        self.parameters.iter().position(|name| *name == parameter)
    }

    fn numbers(&self, parameter: &str) -> Option<&'m Int> {
        match &self.command.fields[self.field(parameter)?].ty.kind {
            Kind::Int(int) => Some(int),
            _ => None,
        }
    }

    fn constant(&self, parameter: &str) -> Option<i64> {
        match self.command.effects[0].argument(parameter)? {
            Argument::Constant(Value::Number(number)) => Some(*number),
            _ => None,
        }
    }

    /// Whether `parameter` can be each of the first `count` multiples of `step`.
    fn reaches(&self, parameter: &str, count: usize, step: usize) -> bool {
        match self.numbers(parameter) {
            Some(int) => (0..count).all(|place| int.contains((place * step) as i64)),
            None => count == 1 && self.constant(parameter) == Some(0),
        }
    }

    /// Whether each row's registers follow on from those of the row above.
    fn is_contiguous(&self, columns: usize) -> bool {
        let terms = self.command.forms[0].pieces.iter().flat_map(|piece| match piece {
            Piece::Word(word) => &word.terms[..],
            _ => &[],
        });
        let offset = |parameter, value| {
            let term = terms.clone().find(|term| Some(term.field) == self.field(parameter))?;
            matches!(term.mapping, Mapping::Linear { .. }).then(|| term.mapping.apply(value))
        };
        let row = offset("row", 1);
        self.command.access.is_some() && row.is_some() && row == offset("column", columns as i64)
    }
}

impl<'m> Pen<'m> {
    fn of(command: &'m Message, display: &Display) -> Option<Self> {
        let brush = Brush::of(command, Action::WriteText)?;
        let Kind::Text(text) = &command.fields[brush.field("text")?].ty.kind else { return None };
        let is_given = |parameter| command.effects[0].argument(parameter).is_some();
        let grid = if is_given("row") || is_given("column") {
            let step = brush.numbers("column").map_or(display.columns, |int| int.step as usize);
            let row = match brush.field("row") {
                Some(_) => brush.reaches("row", display.rows, 1).then_some(None)?,
                None => Some(
                    usize::try_from(brush.constant("row").or((display.rows == 1).then_some(0))?)
                        .ok()?,
                ),
            };
            let runs_on =
                row.is_none() && text.max > display.columns && brush.is_contiguous(display.columns);
            let is_reached = !is_given("column")
                || brush.reaches("column", display.columns.div_ceil(step), step);
            Some(is_reached.then_some(Grid { row, step, runs_on })?)
        } else {
            None
        };
        let overhead = |form: &super::Form| {
            form.len_bounds().0 - form.sequences().map(|text| text.min).sum::<usize>()
        };
        let short = command.forms.iter().find_map(|form| Some((form.when?.1, overhead(form))));
        let multiple = text.pad.map_or(1, |pad| pad.multiple);
        let overhead = overhead(command.forms.last()?);
        Some(Self { brush, grid, text, min: text.min.max(1), multiple, overhead, short })
    }

    fn reaches(&self, row: usize, can_move: bool) -> bool {
        self.grid.map_or(can_move, |grid| grid.row.is_none_or(|only| only == row))
    }

    /// Whether strokes of this pen alone can fill a row with any text.
    fn fills(&self, columns: usize) -> bool {
        let step = self.grid.map_or(1, |grid| grid.step);
        let is_stroke = |len: usize| {
            columns.is_multiple_of(len)
                && len.is_multiple_of(step)
                && len.is_multiple_of(self.multiple)
        };
        let widest = self.text.charset.entries.iter().map(|entry| entry.1.len()).max().unwrap_or(1);
        let fits = |len| len * widest <= self.text.max && (widest == 1 || self.multiple == 1);
        (self.min..=columns).any(|len| is_stroke(len) && fits(len))
    }
}

impl Model {
    /// How to paint its screen, or what it lacks for that.
    pub fn painting(&self) -> Result<Painting<'_>, String> {
        let display = self.display.as_ref().ok_or("its spec has no `display`")?;
        let (rows, columns) = (display.rows, display.columns);
        let cheapest = |action, suits: &dyn Fn(&Brush) -> bool| {
            let brushes = self.commands.iter().filter_map(|command| Brush::of(command, action));
            brushes.filter(suits).min_by_key(Brush::cost)
        };
        let move_cursor = cheapest(Action::MoveCursor, &|brush| {
            brush.reaches("row", rows, 1) && brush.reaches("column", columns, 1)
        });
        let home = cheapest(Action::Home, &|_| true);
        let can_move = move_cursor.is_some() || (rows == 1 && home.is_some());

        let mut pens: Vec<Pen> =
            self.commands.iter().filter_map(|command| Pen::of(command, display)).collect();
        pens.retain(|pen| pen.text.charset.encode(' ').is_some());
        let text = pens
            .first()
            .ok_or("no command has the `write_text` effect alone, with text that can hold a space")?
            .text;
        pens.retain(|pen| Arc::ptr_eq(&pen.text.charset, &text.charset));
        if let Some(row) = (0..rows)
            .find(|&row| !pens.iter().any(|pen| pen.reaches(row, can_move) && pen.fills(columns)))
        {
            return Err(match pens.iter().any(|pen| pen.reaches(row, can_move)) {
                true => {
                    format!("its text cannot be cut to lengths that fill {columns} columns exactly")
                }
                false => format!(
                    "nothing reaches every column of row {row}; that takes `write_text` with a row and a column, \
                     or the `move_cursor` effect, with fields whose ranges span the screen"
                ),
            });
        }

        // Text must be able to stop and go on at any column, to make room for a glyph.
        let is_fine = move_cursor.is_some()
            && pens.iter().any(|pen| {
                pen.grid.is_none_or(|grid| grid.step == 1 && grid.row.is_none())
                    && pen.min == 1
                    && pen.multiple == 1
            });
        let glyph =
            cheapest(Action::WriteGlyph, &|brush| is_fine && brush.numbers("slot").is_some());
        let slots = glyph.as_ref().and_then(|brush| brush.numbers("slot"));
        let masks = |int: &Int| {
            columns <= 32
                && int.step == 1
                && int.ranges[0].0 == 0
                && int.ranges[0].1 >= (1 << columns) - 1
        };
        Ok(Painting {
            display,
            charset: &text.charset,
            pens,
            glyph,
            glyph_slots: (0..u8::MAX)
                .take_while(|&slot| slots.is_some_and(|int| int.contains(slot.into())))
                .count() as u8,
            move_cursor,
            home,
            clear: cheapest(Action::Clear, &|_| true),
            clear_row: cheapest(Action::ClearRow, &|brush| brush.reaches("row", rows, 1)),
            shifts: self
                .commands
                .iter()
                .flat_map(|command| &command.effects)
                .any(|effect| matches!(effect.action, Action::ShiftLeft | Action::ShiftRight)),
            points: cheapest(Action::SetPoints, &|brush| {
                rows == 1 && brush.numbers("mask").is_some_and(masks)
            }),
            stop_scrolling: cheapest(Action::Autoscroll, &|brush| brush.constant("on") == Some(0)),
        })
    }
}
