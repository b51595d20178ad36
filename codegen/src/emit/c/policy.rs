//! What a driver must know: the line's settings, and how each command is to be sent.
//!
//! The functions are inline, so that a call with constants costs no more than a constant.

use super::code::Code;
use super::names::Names;
use super::source::sides;
use crate::model::{Delay, Line, Message, Side};

pub fn constants(code: &mut Code, names: &Names) {
    let (model, line) = (names.model, &names.model.line);
    let (data_bits, parity, stop_bits) = Line::parse_format(&line.format);
    let mut define = |doc: &str, key: &str, value: String| {
        code.doc([doc]);
        code.line(format!("#define {} {value}", names.api[key]));
    };
    define("The line's settings as they leave the factory.", "BAUD", format!("{}UL", line.baud));
    define("", "DATA_BITS", data_bits.to_string());
    define("", "PARITY", format!("'{parity}'"));
    define("", "STOP_BITS", stop_bits.to_string());
    define(
        "How long a reply may take.",
        "REPLY_TIMEOUT_US",
        format!("{}UL", line.reply_timeout_us),
    );
    if let Some(size) = line.buffer {
        define(
            "The bytes that the display's receive buffer holds.",
            "BUFFER_SIZE",
            size.to_string(),
        );
    }
    if let Some(display) = &model.display {
        define("The size of the display.", "ROWS", display.rows.to_string());
        define("", "COLUMNS", display.columns.to_string());
    }
    if let Some(address) = &model.address {
        define("The factory's address.", "DEFAULT_ADDRESS", address.default.to_string());
        if let Some(all) = address.broadcast {
            let doc = "The address that every display obeys and none answers.";
            define(doc, "BROADCAST_ADDRESS", all.to_string());
        }
    }
    for side in sides(names) {
        code.doc([format!("The most bytes that a {} takes.", side.noun())]);
        code.line(format!("#define {} {}", names.side(side).api["max_len"], model.max_len(side)));
    }
    code.gap();
}

pub fn functions(code: &mut Code, names: &Names) {
    let model = names.model;
    delay(code, names);
    if model.modbus.is_some() {
        let (data_bits, parity, stop_bits) = Line::parse_format(&model.line.format);
        let bits = u32::from(1 + data_bits + u8::from(parity != 'N') + stop_bits);
        code.doc([
            "The silence between Modbus frames at a baud rate above 0, in the factory's format.",
        ]);
        let name = &names.api["silence_us"];
        code.function(format!("static inline uint32_t {name}(uint32_t baud)"), |code| {
            code.line(format!("uint32_t silence = UINT32_C({}) / baud + 1;", bits * 3_500_000));
            code.line("return silence < 1750 ? 1750 : silence;");
        });
    }
    let mut question = |key, doc: &str, holds: &dyn Fn(&Message) -> bool| {
        code.doc([doc]);
        predicate(code, names, key, holds);
    };
    question("is_answered", "Whether the display replies to a command.", &|each| {
        !each.replies.is_empty()
    });
    question(
        "is_repeatable",
        "Whether sending a command twice does what sending it once does.",
        &|each| each.repeatable,
    );
    question("can_retry", "Whether a command may be sent again if it goes unanswered.", &|each| {
        model.policy(each).retry
    });
    if model.broadcast().is_some() {
        question("can_broadcast", "Whether a command may go to every display at once.", &|each| {
            each.broadcast
        });
    }
}

fn compared(names: &Names, commands: &[&Message], operator: &str) -> Vec<String> {
    commands.iter().map(|command| format!("id {operator} {}", names.id(command))).collect()
}

fn predicate(code: &mut Code, names: &Names, key: &str, holds: &dyn Fn(&Message) -> bool) {
    let api = &names.side(Side::Host).api;
    let (yes, no): (Vec<_>, Vec<_>) = names.model.commands.iter().partition(|each| holds(each));
    code.function(format!("static inline bool {}({} id)", names.api[key], api["id"]), |code| {
        if yes.is_empty() {
            code.lines(["(void)id;", "return false;"]);
        } else if yes.len() <= no.len() {
            code.line(format!("return {};", compared(names, &yes, "==").join(" || ")));
        } else {
            let tests = [vec![format!("id != {}", api["none"])], compared(names, &no, "!=")];
            code.line(format!("return {};", tests.concat().join(" && ")));
        }
    });
}

fn delay(code: &mut Code, names: &Names) {
    let (model, usual) = (names.model, &names.model.line.delay);
    let mut groups: Vec<(&Delay, Vec<&Message>)> = Vec::new();
    for command in model.commands.iter().filter(|command| command.delay != *usual) {
        match groups.iter_mut().find(|group| *group.0 == command.delay) {
            Some(group) => group.1.push(command),
            None => groups.push((&command.delay, vec![command])),
        }
    }
    let longest = |delay: &Delay| delay.0.iter().map(|entry| entry.1).max().unwrap_or(0);
    let shorter = |delay: &Delay| -> Vec<String> {
        let entries = delay.0.iter().filter(|entry| entry.1 != longest(delay));
        entries.map(|(baud, micros)| format!("baud == {baud} ? {micros}u : ")).collect()
    };
    let answer = |delay| format!("return {}{}u;", shorter(delay).concat(), longest(delay));
    code.doc([
        "The pause that a command needs, counted from its last byte leaving the port.",
        "A baud rate that the display does not have gets the longest.",
    ]);
    let (name, id) = (&names.api["delay_us"], &names.side(Side::Host).api["id"]);
    code.function(format!("static inline uint32_t {name}({id} id, uint32_t baud)"), |code| {
        code.lines(groups.is_empty().then_some("(void)id;"));
        let mut all = groups.iter().map(|group| group.0).chain([usual]);
        code.lines(all.all(|delay| shorter(delay).is_empty()).then_some("(void)baud;"));
        for (delay, commands) in &groups {
            code.when(&compared(names, commands, "==").join(" || "), &answer(delay));
        }
        code.line(answer(usual));
    });
}
