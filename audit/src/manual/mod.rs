//! Reads a manual's text for bytes and registers, and holds a model to them.

mod classify;
mod context;
mod fit;
mod lexer;
mod registers;
mod runs;

use std::collections::{BTreeMap, BTreeSet};

use context::Reading;
pub(crate) use fit::stated_range;
use fit::{Fit, Matcher};
use lcdwire_codegen::model::{Action, Argument, Message, Model, Piece, Table};
use lcdwire_codegen::opcodes::shape::shapes;
use lcdwire_codegen::words::{hex, one_line};
use lexer::{Atom, Notation, is_among};
use registers::Reference;
use runs::Run;
pub use runs::Token;

/// A command, reply or block, as the evidence names it: its kind and its name.
pub type Subject<'m> = (&'static str, &'m str);

#[derive(Default)]
pub struct Coverage<'m> {
    /// The lines that speak of each, counted from 1.
    pub covered: BTreeMap<Subject<'m>, BTreeSet<usize>>,
    pub lacking: Vec<Gap>,
    pub unmentioned: Vec<Subject<'m>>,
    /// Lines that hold bytes, none of which read as a message.
    pub uninterpreted: Vec<(usize, String)>,
}

impl Coverage<'_> {
    /// Moves the gaps on `lines` among the uninterpreted, for a reader who knows them to be false.
    pub fn waive(&mut self, lines: &[usize]) {
        let waived = self.lacking.extract_if(.., |gap| lines.contains(&gap.line));
        self.uninterpreted.extend(waived.map(|gap| (gap.line, gap.text)));
        self.uninterpreted.sort();
        self.uninterpreted.dedup();
    }
}

pub struct Gap {
    pub line: usize,
    /// The bytes or the register.
    pub what: String,
    /// Follows `what` in a sentence.
    pub reason: String,
    pub text: String,
    pub missing: Missing,
}

/// What a gap is, for drafting its YAML.
#[derive(Clone, Debug, PartialEq)]
pub enum Missing {
    /// A whole message as the manual spells it, with any prefix that its table leaves out.
    Message(Vec<Token>),
    /// The first and last wire address.
    Registers(Option<Table>, u32, u32),
    Function(u8),
    /// A disagreement with an entry that the spec has.
    Other,
}

struct Reader<'m, 't> {
    matcher: Matcher<'m>,
    text: Vec<&'t str>,
    coverage: Coverage<'m>,
    understood: BTreeSet<usize>,
}

pub fn read<'m>(model: &'m Model, text: &str) -> Coverage<'m> {
    let text: Vec<&str> = text.lines().collect();
    let lines: Vec<Vec<Atom>> = text.iter().map(|line| classify::classified(line)).collect();
    let matcher = Matcher { model, shapes: shapes(model) };
    let mut reader =
        Reader { matcher, text, coverage: Coverage::default(), understood: BTreeSet::new() };
    let (mut all, mut section) = (Vec::<Run>::new(), None);
    for (line, atoms) in (1..).zip(&lines) {
        reader.quoted_text(line, atoms);
        if model.modbus.is_some() {
            const MOST_IN_A_HEADING: usize = 6;
            section = registers::table_named(atoms)
                .filter(|_| atoms.len() <= MOST_IN_A_HEADING)
                .or(section);
            registers::references(atoms, section)
                .into_iter()
                .for_each(|reference| reader.reference(line, reference));
        }
        for run in runs::runs(line, atoms) {
            // A line may break after a prefix, as when a PDF gives each cell a line of its own.
            let is_cut = |last: &Run| {
                last.ends_line && last.notation == run.notation && run.notation != Notation::Decimal
            };
            match all.last_mut() {
                Some(last)
                    if line - last.line <= 2
                        && is_cut(last)
                        && matches!(atoms[0], Atom::Byte(..))
                        && matches!(reader.matcher.fit(&last.tokens, false), Fit::Prefix) =>
                {
                    last.tokens.extend(run.tokens);
                    last.ends_line = run.ends_line;
                    reader.understood.insert(line);
                }
                _ => all.push(run),
            }
        }
    }
    let readings = context::readings(&all, &lines, &reader.matcher);
    all.iter().zip(readings).for_each(|(run, reading)| reader.run(run, reading));
    reader.finish(&lines)
}

impl<'m> Reader<'m, '_> {
    fn cover(&mut self, line: usize, subject: Subject<'m>) {
        self.coverage.covered.entry(subject).or_default().insert(line);
        self.understood.insert(line);
    }

    fn cover_message(&mut self, line: usize, message: &'m Message) {
        self.cover(line, (message.side().noun(), &message.name));
        if let Some((access, modbus)) = message.access.zip(self.matcher.model.modbus.as_ref()) {
            self.cover(line, ("register", &modbus.blocks[access.block].name));
        }
    }

    fn lack(&mut self, line: usize, what: String, reason: impl Into<String>, missing: Missing) {
        let is_repeat = self
            .coverage
            .lacking
            .last()
            .is_some_and(|last| (last.line, &last.what) == (line, &what));
        if !is_repeat {
            self.coverage.lacking.push(Gap {
                line,
                what,
                reason: reason.into(),
                text: one_line(self.text[line - 1]),
                missing,
            });
        }
        self.understood.insert(line);
    }

    fn run(&mut self, run: &Run, reading: Reading) {
        let is_several = run.tokens.len() > 1;
        let counts_up = |pair: &[Token]| matches!(pair, &[Token::Byte(a), Token::Byte(b)] if a.checked_add(1) == Some(b));
        let is_counting = run.tokens.len() > 2 && run.tokens.windows(2).all(counts_up);
        // Small decimal numbers in a row are as likely a list as a command, and so is D0 D1 D2.
        let stands_out = is_several
            && !is_counting
            && (run.notation != Notation::Decimal || matches!(run.tokens[0], Token::Byte(0x1B..)));
        let what = || run.tokens.iter().map(spelled).collect::<Vec<_>>().join(" ");
        let message = || Missing::Message(run.tokens.clone());
        match self.matcher.fit(&run.tokens, reading.may_omit_prefix) {
            Fit::Prefix => drop(self.understood.insert(run.line)),
            // Printable bytes that are listed as a command are no text, though they could be.
            Fit::Spells { is_bare: true, .. }
                if is_several
                    && reading.is_message
                    && !self.text[run.line - 1].contains(['"', '“']) =>
            {
                self.lack(run.line, what(), fit::UNKNOWN, message())
            }
            Fit::Spells { messages, is_bare } if reading.is_message || (stands_out && !is_bare) => {
                messages.into_iter().for_each(|message| self.cover_message(run.line, message))
            }
            Fit::Lacking(reason) if reading.is_message || stands_out => {
                let missing = if reason == fit::UNKNOWN { message() } else { Missing::Other };
                self.lack(run.line, what(), reason, missing)
            }
            Fit::Foreign if reading.is_message => {
                self.lack(run.line, what(), fit::UNKNOWN, message())
            }
            _ => {}
        }
    }

    /// `Send "Hello"` is all that a manual says of bare text.
    fn quoted_text(&mut self, line: usize, atoms: &[Atom]) {
        let is_sent = |pair: &[Atom]| matches!(pair, [Atom::Word(verb), Atom::Quoted(_)] if is_among(verb, "send sending"));
        let Some([_, Atom::Quoted(quoted)]) = atoms.windows(2).find(|pair| is_sent(pair)) else {
            return;
        };
        let shows_text = |command: &&Message| {
            command.effects.iter().any(|effect| {
                effect.action == Action::WriteText
                    && matches!(effect.argument("text"), Some(Argument::Field(_)))
            }) || matches!(command.forms[0].pieces[..], [Piece::Sequence(_)])
        };
        match self.matcher.model.commands.iter().find(shows_text) {
            Some(command) => self.cover_message(line, command),
            None => self.lack(
                line,
                format!("{:?}", one_line(quoted)),
                "is text, which no command shows",
                Missing::Other,
            ),
        }
    }

    fn reference(&mut self, line: usize, reference: Reference) {
        let model = self.matcher.model;
        let Some(modbus) = &model.modbus else { return };
        let (table, first, last) = match reference {
            Reference::Entries(table, first, last) => (table, first, last),
            Reference::Contradiction(address, number) => {
                return self.lack(
                    line,
                    format!("{address:#06X} ({number:05})"),
                    "names two different registers",
                    Missing::Other,
                );
            }
            Reference::Function(code) => {
                let has_code = |message: &Message| {
                    message.forms[0]
                        .pieces
                        .iter()
                        .any(|piece| matches!(piece, Piece::Literal(bytes) if bytes[0] == code))
                };
                let commands: Vec<_> = model
                    .commands
                    .iter()
                    .filter(|command| command.access.is_none() && has_code(command))
                    .collect();
                if commands.is_empty() {
                    self.lack(
                        line,
                        format!("function {code:02}"),
                        "is not among the spec's",
                        Missing::Function(code),
                    );
                }
                let replies = commands
                    .iter()
                    .flat_map(|command| &command.replies)
                    .map(|&reply| &model.replies[reply]);
                return commands
                    .iter()
                    .copied()
                    .chain(replies)
                    .for_each(|message| self.cover_message(line, message));
            }
        };
        let has_named_commands = model.commands.iter().any(|command| command.access.is_some());
        let tables = table.map_or(
            vec![
                Table::HoldingRegisters,
                Table::InputRegisters,
                Table::Coils,
                Table::DiscreteInputs,
            ],
            |table| vec![table],
        );
        let mut address = first;
        while address <= last {
            let what = table.map_or(format!("address {address:#06X}"), |table| {
                format!("{:05}", table.number(address))
            });
            let found = tables.iter().find_map(|&table| {
                modbus.blocks.iter().position(|block| block.contains(table, address))
            });
            let Some(index) = found else {
                return self.lack(
                    line,
                    what,
                    "is not in the map",
                    Missing::Registers(table, address, last),
                );
            };
            let block = &modbus.blocks[index];
            self.cover(line, ("register", &block.name));
            model.users_of(index).for_each(|command| self.cover_message(line, command));
            if has_named_commands && model.users_of(index).next().is_none() {
                self.lack(
                    line,
                    what,
                    format!("is in the block `{}`, which no command reads or writes", block.name),
                    Missing::Other,
                );
            }
            address = block.start + block.count;
        }
    }

    fn finish(mut self, lines: &[Vec<Atom>]) -> Coverage<'m> {
        let is_hex = |atom: &Atom| match atom {
            Atom::Aside(inside) => inside.contains("0x"),
            _ => matches!(atom, Atom::Byte(_, Notation::Hex | Notation::Twice) | Atom::Wide(_)),
        };
        let mut is_in_map = false;
        for (line, atoms) in (1..).zip(lines) {
            // Registers in plain decimal may count from 0 or from 1, which only a reader can decide.
            let starts_with_number =
                matches!(atoms.first(), Some(Atom::Byte(..) | Atom::Number(_) | Atom::Wide(_)));
            is_in_map = (is_in_map && (starts_with_number || atoms.is_empty()))
                || (self.matcher.model.modbus.is_some() && registers::heads_a_map(atoms));
            if atoms.contains(&Atom::Damaged)
                || (!self.understood.contains(&line)
                    && (atoms.iter().any(is_hex) || (is_in_map && starts_with_number)))
            {
                self.coverage.uninterpreted.push((line, one_line(self.text[line - 1])));
            }
        }
        let subjects = crate::evidence::entries(self.matcher.model)
            .into_iter()
            .map(|entry| (entry.kind, entry.name));
        self.coverage.unmentioned =
            subjects.filter(|subject| !self.coverage.covered.contains_key(subject)).collect();
        self.coverage.lacking.sort_by_key(|gap| gap.line);
        self.coverage
    }
}

fn spelled(token: &Token) -> String {
    match token {
        Token::Byte(byte) => hex(&[*byte]),
        Token::Range(low, high) => format!("{low:02X}-{high:02X}"),
        Token::AnyByte => "XX".into(),
        Token::Placeholder(name) => format!("[{}]", one_line(name)),
    }
}
