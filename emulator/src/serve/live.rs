//! The full-screen view: displays beside a log, or above it in a narrow window.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use crossterm::style::{ContentStyle, PrintStyledContent, Stylize};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};
use unicode_width::UnicodeWidthChar;

use super::log::log_line;
use crate::bus::Event;
use crate::draw::{printable, text};
use crate::{Backlight, Emulator, State};

const LOG_LINES: usize = 500;
const LOG_WIDTH: usize = 44;
const FRAME_TIME: Duration = Duration::from_millis(30);
/// Half the period of a flashing backlight. A redraw this often also repairs stray typing.
const FLASH_TIME: Duration = Duration::from_millis(500);

/// A cell of the terminal. `None` is the second half of a wide character.
type Cell = (Option<char>, ContentStyle);

pub struct Live {
    name: String,
    port: String,
    states: Vec<State>,
    /// Indices of displays, the latest to change first. As many show as fit.
    recent: Vec<usize>,
    log: VecDeque<String>,
    faults: u64,
    has_prompt: bool,
    /// The size that the terminal had when it was last cleared.
    cleared_at: Option<(u16, u16)>,
    is_stale: bool,
    started: Instant,
    drawn: Instant,
}

impl Live {
    pub fn new(emulator: &Emulator, port: &str, has_prompt: bool) -> Self {
        let states = emulator.states();
        Self {
            name: emulator.bus().model.name.clone(),
            port: printable(port),
            recent: (0..states.len()).collect(),
            states,
            log: VecDeque::new(),
            faults: 0,
            has_prompt,
            cleared_at: None,
            is_stale: true,
            started: Instant::now(),
            drawn: Instant::now(),
        }
    }

    pub fn enter(mut out: &mut dyn Write) -> io::Result<()> {
        queue!(&mut out, terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)
    }

    pub fn leave(mut out: &mut dyn Write) -> io::Result<()> {
        queue!(&mut out, cursor::Show, terminal::EnableLineWrap, terminal::LeaveAlternateScreen)?;
        out.flush()
    }

    pub fn note(&mut self, event: Event) {
        self.faults += u64::from(matches!(event, Event::Fault(_)));
        if let Event::Changed { index, state } = event {
            self.states[index] = state;
            self.recent.retain(|&other| other != index);
            self.recent.insert(0, index);
        } else {
            self.add_line(log_line(&event));
        }
        self.is_stale = true;
    }

    pub fn line_entered(&mut self, refusal: Option<String>) {
        refusal.into_iter().for_each(|why| self.add_line(format!("! {}", printable(&why))));
        (self.cleared_at, self.is_stale) = (None, true);
    }

    fn add_line(&mut self, line: String) {
        self.log.truncate(LOG_LINES - 1);
        self.log.push_front(line);
    }

    pub fn refresh(&mut self, mut out: &mut dyn Write) -> io::Result<()> {
        if self.drawn.elapsed() < if self.is_stale { FRAME_TIME } else { FLASH_TIME } {
            return Ok(());
        }
        (self.drawn, self.is_stale) = (Instant::now(), false);
        let size =
            terminal::size().ok().filter(|size| size.0 > 0 && size.1 > 0).unwrap_or((80, 24));
        let height = size.1 - u16::from(self.has_prompt);
        if self.cleared_at.replace(size) != Some(size) {
            queue!(&mut out, Clear(ClearType::All), cursor::MoveTo(0, height))?;
            if self.has_prompt {
                queue!(&mut out, crossterm::style::Print("> "), cursor::Show)?;
            }
        }
        queue!(&mut out, cursor::SavePosition)?;
        for (y, line) in (0..).zip(self.compose(size.0.into(), height.into()).0) {
            queue!(&mut out, cursor::MoveTo(0, y))?;
            for run in line.chunk_by(|one, next| one.1 == next.1) {
                let text: String = run.iter().filter_map(|cell| cell.0).collect();
                queue!(&mut out, PrintStyledContent(run[0].1.apply(text)))?;
            }
        }
        queue!(&mut out, cursor::RestorePosition)?;
        out.flush()
    }

    fn compose(&self, width: usize, height: usize) -> Canvas {
        let plain = ContentStyle::new();
        let mut canvas = Canvas(vec![vec![(Some(' '), plain); width]; height]);
        let sample = text::picture(&self.name, &self.states[0]);
        let inside = sample.iter().filter(|line| line.starts_with(text::EDGE)).count();
        // A tile has room for the box, its notes, and a gap to its right.
        let tile = (sample[0].chars().count() + 1, inside + 3);
        let is_beside = width >= tile.0 + LOG_WIDTH;
        let body = height.saturating_sub(1);
        let room = if is_beside { (width - LOG_WIDTH, body) } else { (width, body * 2 / 3) };
        let (across, down) = ((room.0 / tile.0).max(1), (room.1 / tile.1).max(1));
        let mut shown: Vec<usize> = self.recent.iter().copied().take(across * down).collect();
        shown.sort_unstable();
        let across = if is_beside { shown.len().div_ceil(down) } else { across };
        for (place, &index) in shown.iter().enumerate() {
            let corner = (place % across * tile.0, 1 + place / across * tile.1);
            self.draw_display(&mut canvas, corner, tile.0, &self.states[index]);
        }

        let (left, top) = match is_beside {
            true => (across * tile.0 + 1, 1),
            false => (0, 1 + shown.len().div_ceil(across) * tile.1),
        };
        let lines = self.log.iter().flat_map(|line| {
            let style = if line.starts_with('!') { plain.red() } else { plain };
            fold(line, width - left).into_iter().rev().map(move |part| (part, style))
        });
        let lines: Vec<_> = lines.take(height.saturating_sub(top)).collect();
        for (y, (line, style)) in (top..).zip(lines.iter().rev()) {
            canvas.write((left, y), line, *style);
        }

        let mut status = format!("{} on {} | faults: {}", self.name, self.port, self.faults);
        if shown.len() < self.states.len() {
            status += &format!(" | latest {} of {}", shown.len(), self.states.len());
        }
        canvas.write((0, 0), &format!("{:width$}", status + " | Ctrl-C quits"), plain.reverse());
        canvas
    }

    fn draw_display(
        &self,
        canvas: &mut Canvas,
        corner: (usize, usize),
        width: usize,
        state: &State,
    ) {
        let plain = ContentStyle::new();
        let is_first_half = (self.started.elapsed().as_millis() / FLASH_TIME.as_millis()) & 1 == 0;
        let glass = match state.backlight {
            _ if !state.segments.is_empty() && state.dimmed => plain.dark_red().on_black(),
            _ if !state.segments.is_empty() => plain.red().bold().on_black(),
            Backlight::On => plain.black().on_green(),
            Backlight::Flashing if is_first_half => plain.black().on_green(),
            _ => plain.white().on_dark_grey(),
        };
        for (y, line) in (corner.1..).zip(text::picture(&self.name, state)) {
            canvas.write((corner.0, y), &line.chars().take(width - 1).collect::<String>(), plain);
            if let Some(inside) = line.strip_prefix(text::EDGE) {
                let inside = inside.strip_suffix(text::EDGE).unwrap_or(inside);
                canvas.write((corner.0 + 1, y), inside, glass);
            }
        }
        let cursor = state.cursor;
        let row = state.rows.get(cursor.row).filter(|_| state.visible && state.segments.is_empty());
        if row.is_some_and(|row| cursor.column < row.chars().count())
            && let Some(line) = canvas.0.get_mut(corner.1 + 1 + cursor.row)
            && let Some((_, style)) = line.get_mut(corner.0 + 1 + cursor.column)
        {
            *style = if cursor.underline { style.underlined() } else { *style };
            *style = if cursor.blink && is_first_half { style.reverse() } else { *style };
        }
    }
}

/// The terminal's lines. What falls outside them is cut off.
struct Canvas(Vec<Vec<Cell>>);

impl Canvas {
    fn write(&mut self, (mut x, y): (usize, usize), text: &str, style: ContentStyle) {
        let Some(line) = self.0.get_mut(y) else { return };
        for character in text.chars() {
            let width = character.width().unwrap_or(0);
            if let Some([first, rest @ ..]) = line.get_mut(x..x + width) {
                *first = (Some(character), style);
                rest.fill((None, style));
            }
            x += width;
        }
    }
}

/// `line` in parts no wider than `width`, the later ones indented.
fn fold(line: &str, width: usize) -> Vec<String> {
    const INDENT: &str = "  ";
    let (mut parts, mut part, mut used) = (Vec::new(), String::new(), 0);
    for character in line.chars() {
        let needs = character.width().unwrap_or(0);
        if used + needs > width {
            parts.push(std::mem::replace(&mut part, INDENT.into()));
            used = INDENT.len();
        }
        part.push(character);
        used += needs;
    }
    parts.push(part);
    parts
}
