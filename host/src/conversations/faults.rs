//! What goes wrong on real lines: stale bytes, line errors, echoes, noise and dead ports.

use lcdwire_codegen::interpret::{Failure, Instance, sample};

use super::Templates;
use super::answers::{garbled, succeeds};
use super::script::{
    Event, LATENCY, Script, bytes, command_error, endless, error, fault, is_answered, success,
};

/// The receive FIFO of many UARTs.
const FIFO: usize = 32;

pub const TEMPLATES: Templates = &[
    ("a stale answer is no success", |script| stale(script, Vec::new())),
    ("a stale answer behind a line error is no success", |script| {
        stale(script, vec![line_error(0)])
    }),
    ("old line errors do not fail a call", |script| {
        script.waiting = vec![line_error(0), line_error(0)];
        script.deliver(&script.answered_command().or(script.any_command())?)
    }),
    ("a line error before the answer is noise", |script| {
        let command = script.answered_command()?;
        let answer = bytes(LATENCY, &script.answer(&command)?.bytes);
        succeeds(script, &command, vec![line_error(0), answer], LATENCY)
    }),
    ("a line error with no answer is garbled", |script| {
        garbled(script, &script.answered_command()?, vec![line_error(LATENCY)])
    }),
    ("a line error spoils the answer that it falls in", |script| {
        let command = script.answered_command()?;
        let answer = script.answer(&command)?.bytes;
        let (start, end) = answer.split_at(answer.len() - 1);
        (!start.is_empty() && script.is_noise(Some(command.message), end)).then_some(())?;
        garbled(script, &command, vec![bytes(0, start), line_error(0), bytes(LATENCY, end)])
    }),
    ("an echo is read back before the answer", |script| {
        script.with_echo();
        script.deliver(&script.answered_command().or(script.any_command())?)
    }),
    ("an echo is no answer", |script| {
        script.with_echo();
        let command = script.answered_command()?;
        script.in_session(&command, |script| script.ignore(&command))
    }),
    ("an echo may be longer than a UART's FIFO", |script| {
        script.with_echo();
        let model = script.model;
        let ordinary =
            model.commands.iter().filter_map(|each| script.command(|it| it.index == each.index));
        let fits = |command: &Instance| {
            let room = model.line.buffer.map_or(usize::MAX, |size| size.saturating_sub(8));
            script.frame(command).is_some_and(|frame| (FIFO + 1..room).contains(&frame.len()))
        };
        let command = ordinary.flat_map(|each| sample::bounds(model, each.message)).find(fits)?;
        script.deliver(&command)
    }),
    ("an echo may come late, split and after a false start", |script| {
        script.with_echo();
        let command = script.any_command()?;
        let frame = script.frame(&command)?;
        let (start, end) = frame.split_at(frame.len() - 1);
        (!start.is_empty() && !start.contains(&end[0])).then_some(())?;
        let mut then = vec![bytes(0, start), line_error(0), bytes(LATENCY, &start.repeat(2))];
        then.push(bytes(2 * LATENCY, end));
        let answer = script.answer(&command);
        then.extend(answer.iter().map(|answer| bytes(2 * LATENCY, &answer.bytes)));
        script.in_session(&command, |script| {
            script.echoes = false;
            script.write(&command, then)?;
            script.echoes = true;
            script.may_time_out();
            Some(success(answer.as_ref()))
        })
    }),
    ("a missing echo is an error", |script| unechoed(script, "no_echo", |_| Some(Vec::new()))),
    ("a different echo is an error", |script| {
        unechoed(script, "bad_echo", |frame| {
            let (last, start) = frame.split_last()?;
            Some(vec![bytes(0, &[start, &[last ^ 1]].concat())])
        })
    }),
    ("a line error spoils the echo that it falls in", |script| {
        unechoed(script, "bad_echo", |frame| {
            let (start, end) = frame.split_at(1);
            (!end.is_empty()).then(|| vec![bytes(0, start), line_error(0), bytes(0, end)])
        })
    }),
    ("endless noise ends in an error", |script| {
        let (command, first) = first_answered(script)?;
        let stray = script.stray(Some(first.message), &[])?;
        script.write(&first, vec![endless("noise", &[stray])])?;
        script.may_time_out();
        if let Some(close) = script.session_command(false) {
            script.write(&close, Vec::new())?;
            script.may_time_out();
        }
        script.send(&command, command_error("garbled", &first))
    }),
    ("no answer is trusted if stale bytes never end", |script| {
        let (command, first) = first_answered(script)?;
        // Searching that many bytes for reports would make every runner slow.
        (!script.model.sends_reports()).then_some(())?;
        script.waiting = vec![endless("flood", &script.answer(&first)?.bytes)];
        for frame in [&first].into_iter().chain(&script.session_command(false)) {
            script.write(frame, Vec::new())?;
            script.may_time_out();
        }
        script.send(&command, command_error("garbled", &first))
    }),
    ("a port that fails before a request gets nothing", |script| {
        let (command, _) = first_answered(script)?;
        script.waiting = vec![fault(0, "read_fails")];
        script.port_fails();
        script.send(&command, error("port"))
    }),
    ("a port that fails before the answer is not retried", |script| {
        script.set("retries", 2);
        let (command, first) = first_answered(script)?;
        script.write(&first, vec![fault(LATENCY, "read_fails")])?;
        script.port_fails();
        script.send(&command, error("port"))
    }),
    ("after a failed write, the next call closes the session and works", |script| {
        let command = script.any_command()?;
        script.waiting = vec![fault(0, "write_fails")];
        script.port_fails();
        script.send(&command, error("port"))?;
        script.port_fails();
        script.close()?;
        script.deliver(&command)
    }),
];

fn line_error(after: u64) -> Event {
    fault(after, "line_error")
}

/// A command, and the first frame of its call, in a model that answers that and any closing one.
fn first_answered<'m>(script: &Script<'m>) -> Option<(Instance<'m>, Instance<'m>)> {
    let command = script.answered_command().or(script.any_command())?;
    let first = script.first_of(&command);
    let is_closing_answered =
        script.session_command(false).is_none_or(|close| is_answered(close.message));
    (is_answered(first.message) && is_closing_answered).then_some((command, first))
}

/// Nobody is there, but the very answer is waiting behind `before`.
fn stale(script: &mut Script, before: Vec<Event>) -> Option<()> {
    let (command, first) = first_answered(script)?;
    let answer = script.answer(&first)?.bytes;
    // Where there are reports, a driver keeps stale bytes that may be the start of a reply.
    let is_kept =
        |at| matches!(script.decode_reply(None, &answer[at..], true), Err(Failure::Incomplete));
    (!script.model.sends_reports() || !(0..answer.len()).any(is_kept)).then_some(())?;
    script.waiting = before;
    script.waiting.push(bytes(0, &answer));
    let result = script.ignore(&first)?;
    script.close_briefly()?;
    script.send(&command, result)
}

/// The link expects an echo, and the first frame gets what `heard` makes of it.
fn unechoed(script: &mut Script, kind: &str, heard: fn(&[u8]) -> Option<Vec<Event>>) -> Option<()> {
    script.set("echo", true);
    let command = script.any_command()?;
    let first = script.first_of(&command);
    script.write(&first, heard(&script.frame(&first)?)?)?;
    script.may_time_out();
    script.echoes = true;
    script.close()?;
    script.send(&command, error(kind))
}
