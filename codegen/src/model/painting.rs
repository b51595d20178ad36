//! The commands that the screen planner may use, found from their effects.
//!
//! A command counts only if it has that one effect, can be given all that it needs, and does not
//! wear out memory.

use std::sync::Arc;

use super::{
    Action, Argument, Charset, Controls, Display, Int, Kind, Mapping, Message, Model, Piece, Text,
    Value,
};

pub struct Painting<'m> {
    pub display: &'m Display,
    pub charset: &'m Charset,
    pub text_commands: Vec<TextCommand<'m>>,
    pub glyph: Option<PaintCommand<'m>>,
    pub glyph_slots: u8,
    pub move_cursor: Option<PaintCommand<'m>>,
    pub home: Option<PaintCommand<'m>>,
    pub clear: Option<PaintCommand<'m>>,
    pub clear_row: Option<PaintCommand<'m>>,
    pub clear_column: Option<PaintCommand<'m>>,
    pub cursor_left: Option<PaintCommand<'m>>,
    pub cursor_right: Option<PaintCommand<'m>>,
    pub backspace: Option<PaintCommand<'m>>,
    pub points: Option<PaintCommand<'m>>,
    pub stop_scrolling: Option<PaintCommand<'m>>,
    pub shifts: bool,
    pub controls: Controls<'m>,
}

/// A command with one effect on the picture.
pub struct PaintCommand<'m> {
    pub command: &'m Message,
    /// For each of its fields, the effect's parameter that it stands for.
    pub parameters: Vec<&'static str>,
}

/// A command that writes text. Lengths are in bytes of text.
pub struct TextCommand<'m> {
    pub base: PaintCommand<'m>,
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
        let mut paint_commands =
            self.text_commands.iter().map(|writer| &writer.base).chain(self.other_commands());
        paint_commands.any(|paint| std::ptr::eq(paint.command, command))
    }

    /// Each command that writes no text, by name. The Rust and C runtimes rely on this order.
    pub fn steps(&self) -> [(&'static str, Option<&PaintCommand<'_>>); 11] {
        [
            ("glyph", self.glyph.as_ref()),
            ("move_cursor", self.move_cursor.as_ref()),
            ("home", self.home.as_ref()),
            ("clear", self.clear.as_ref()),
            ("clear_row", self.clear_row.as_ref()),
            ("clear_column", self.clear_column.as_ref()),
            ("cursor_left", self.cursor_left.as_ref()),
            ("cursor_right", self.cursor_right.as_ref()),
            ("backspace", self.backspace.as_ref()),
            ("points", self.points.as_ref()),
            ("stop_scrolling", self.stop_scrolling.as_ref()),
        ]
    }

    fn other_commands(&self) -> impl Iterator<Item = &PaintCommand<'_>> {
        self.steps().into_iter().filter_map(|step| step.1)
    }

    /// Whether text can run on from one row into the next.
    pub fn runs_on(&self) -> bool {
        self.text_commands.iter().any(|writer| writer.grid.is_some_and(|grid| grid.runs_on))
    }

    pub fn has_placed_text(&self) -> bool {
        self.text_commands.iter().any(|writer| writer.grid.is_some())
    }

    /// How many cells are planned together: a row, or all of them if text runs on.
    pub fn band_len(&self) -> usize {
        self.display.columns * if self.runs_on() { self.display.rows } else { 1 }
    }

    /// The most bytes of text that the planner sends in one command.
    pub fn longest_text(&self) -> usize {
        let widest = self.charset.entries.iter().map(|entry| entry.1.len()).max().unwrap_or(1);
        self.text_commands
            .iter()
            .map(|writer| writer.text.max)
            .max()
            .unwrap_or(0)
            .min(self.band_len() * widest)
    }

    /// The longest frame that the planner sends.
    pub fn longest_frame(&self) -> usize {
        let overhead =
            |writer: &TextCommand| writer.overhead.max(writer.short.map_or(0, |short| short.1));
        let texts = self
            .text_commands
            .iter()
            .map(|writer| overhead(writer) + writer.text.max.min(self.longest_text()));
        texts.chain(self.other_commands().map(PaintCommand::cost)).max().unwrap_or(0)
    }
}

impl<'m> PaintCommand<'m> {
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

impl<'m> TextCommand<'m> {
    fn of(command: &'m Message, display: &Display) -> Option<Self> {
        let paint = PaintCommand::of(command, Action::WriteText)?;
        let Kind::Text(text) = &command.fields[paint.field("text")?].ty.kind else { return None };
        let is_given = |parameter| command.effects[0].argument(parameter).is_some();
        let grid = if is_given("row") || is_given("column") {
            let step = paint.numbers("column").map_or(display.columns, |int| int.step as usize);
            let row = match paint.field("row") {
                Some(_) => paint.reaches("row", display.rows, 1).then_some(None)?,
                None => Some(
                    usize::try_from(paint.constant("row").or((display.rows == 1).then_some(0))?)
                        .ok()?,
                ),
            };
            let runs_on =
                row.is_none() && text.max > display.columns && paint.is_contiguous(display.columns);
            let is_reached = !is_given("column")
                || paint.reaches("column", display.columns.div_ceil(step), step);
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
        Some(Self { base: paint, grid, text, min: text.min.max(1), multiple, overhead, short })
    }

    pub(crate) fn reaches(&self, row: usize, can_move: bool) -> bool {
        self.grid.map_or(can_move, |grid| grid.row.is_none_or(|only| only == row))
    }

    /// The fewest cells to a write with which this command alone can fill a row with any text.
    pub(crate) fn filling_len(&self, columns: usize) -> Option<usize> {
        let step = self.grid.map_or(1, |grid| grid.step);
        let is_valid_len = |len: usize| {
            columns.is_multiple_of(len)
                && len.is_multiple_of(step)
                && len.is_multiple_of(self.multiple)
        };
        let widest = self.text.charset.entries.iter().map(|entry| entry.1.len()).max().unwrap_or(1);
        let fits = |len| len * widest <= self.text.max && (widest == 1 || self.multiple == 1);
        (self.min..=columns).find(|&len| is_valid_len(len) && fits(len))
    }
}

impl Model {
    /// How to paint its screen, or what it lacks for that.
    pub fn painting(&self) -> Result<Painting<'_>, String> {
        let display = self.display.as_ref().ok_or("its spec has no `display`")?;
        let (rows, columns) = (display.rows, display.columns);
        let cheapest = |action, suits: &dyn Fn(&PaintCommand) -> bool| {
            let paint_commands =
                self.commands.iter().filter_map(|command| PaintCommand::of(command, action));
            paint_commands.filter(suits).min_by_key(PaintCommand::cost)
        };
        let move_cursor = cheapest(Action::MoveCursor, &|paint| {
            paint.reaches("row", rows, 1) && paint.reaches("column", columns, 1)
        });
        let home = cheapest(Action::Home, &|_| true);
        let can_move = move_cursor.is_some() || (rows == 1 && home.is_some());

        let mut text_commands: Vec<TextCommand> =
            self.commands.iter().filter_map(|command| TextCommand::of(command, display)).collect();
        text_commands.retain(|writer| writer.text.charset.encode(' ').is_some());
        let text = text_commands
            .first()
            .ok_or("no command has the `write_text` effect alone, with text that can hold a space")?
            .text;
        text_commands.retain(|writer| Arc::ptr_eq(&writer.text.charset, &text.charset));
        if let Some(row) = (0..rows).find(|&row| {
            !text_commands.iter().any(|writer| {
                writer.reaches(row, can_move) && writer.filling_len(columns).is_some()
            })
        }) {
            return Err(match text_commands.iter().any(|writer| writer.reaches(row, can_move)) {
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
            && text_commands.iter().any(|writer| {
                writer.grid.is_none_or(|grid| grid.step == 1 && grid.row.is_none())
                    && writer.min == 1
                    && writer.multiple == 1
            });
        let glyph =
            cheapest(Action::WriteGlyph, &|paint| is_fine && paint.numbers("slot").is_some());
        let slots = glyph.as_ref().and_then(|paint| paint.numbers("slot"));
        let is_slot = |slot: &u8| slots.is_some_and(|int| int.contains((*slot).into()));
        let glyph_slots = (0..u8::MAX).take_while(is_slot).count() as u8;
        let masks = |int: &Int| {
            columns <= 32
                && int.step == 1
                && int.ranges[0].0 == 0
                && int.ranges[0].1 >= (1 << columns) - 1
        };
        Ok(Painting {
            display,
            charset: &text.charset,
            text_commands,
            glyph,
            glyph_slots,
            controls: self.controls(glyph_slots),
            move_cursor,
            home,
            clear: cheapest(Action::Clear, &|_| true),
            clear_row: cheapest(Action::ClearRow, &|paint| paint.reaches("row", rows, 1)),
            clear_column: cheapest(Action::ClearColumn, &|paint| {
                paint.reaches("column", columns, 1)
            }),
            cursor_left: cheapest(Action::CursorLeft, &|_| true),
            cursor_right: cheapest(Action::CursorRight, &|_| true),
            backspace: cheapest(Action::Backspace, &|_| true),
            shifts: self
                .commands
                .iter()
                .flat_map(|command| &command.effects)
                .any(|effect| matches!(effect.action, Action::ShiftLeft | Action::ShiftRight)),
            points: cheapest(Action::SetPoints, &|paint| {
                rows == 1 && paint.numbers("mask").is_some_and(masks)
            }),
            stop_scrolling: cheapest(Action::Autoscroll, &|paint| paint.constant("on") == Some(0)),
        })
    }
}
