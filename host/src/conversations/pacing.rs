//! Delays, Modbus silence and the display's receive buffer.

use lcdwire_codegen::interpret::{Instance, sample};

use super::Templates;
use super::script::{Script, is_answered, success};

/// More commands than this would only make the file long.
const MOST_COMMANDS: usize = 16;

pub const TEMPLATES: Templates = &[
    ("pauses count from the last bit", |script| paced(script, script.model.line.baud)),
    ("pauses follow the fastest baud rate", |script| {
        let line = &script.model.line;
        paced(script, line.bauds.last().copied().filter(|&baud| baud != line.baud)?)
    }),
    ("a baud rate that the spec does not list gets the longest delay", |script| {
        paced(script, script.model.line.bauds.last()?.checked_mul(3)?)
    }),
    ("no more than the buffer holds is sent between acks", |script| {
        let [open, close] = [true, false].map(|opens| script.session_command(opens));
        let (open, close) = (open?, close.filter(|close| is_answered(close.message))?);
        let opening = if is_answered(open.message) { 0 } else { script.frame(&open)?.len() };
        let room = script.model.line.buffer?.checked_sub(opening + script.frame(&close)?.len())?;
        let (command, fitting) = filling(script, room)?;
        for count in [fitting, 1] {
            script.open()?;
            (0..count).try_for_each(|_| script.expect_and_answer(&command).map(drop))?;
            script.close()?;
        }
        script.send_all(&vec![command; fitting + 1], success(None))
    }),
    ("with no acks, a full buffer gets a pause", |script| {
        let (command, fitting) = filling(script, script.model.line.buffer?)?;
        if script.model.session.is_some() {
            script.at(script.model.broadcast().filter(|_| command.message.broadcast)?);
            script.close_briefly()?;
        }
        script.open()?;
        (0..=fitting).try_for_each(|_| script.expect_and_answer(&command).map(drop))?;
        script.close()?;
        script.send_all(&vec![command; fitting + 1], success(None))
    }),
];

/// Two calls of a command that has a delay, or that needs silence before it.
fn paced(script: &mut Script, baud: u32) -> Option<()> {
    script.set("baud", baud);
    let delayed = script.command(|each| each.delay.at(baud) > 0);
    let command = delayed.or(script.model.modbus.as_ref().and(script.any_command()))?;
    script.deliver(&command)?;
    script.deliver(&command)
}

/// The longest unanswered command that fits `room`, and how many of it do.
fn filling<'m>(script: &Script<'m>, room: usize) -> Option<(Instance<'m>, usize)> {
    let model = script.model;
    let commands = model.commands.iter().filter(|each| {
        !is_answered(each) && script.command(|other| other.index == each.index).is_some()
    });
    let sized = commands
        .flat_map(|each| sample::bounds(model, each))
        .filter_map(|command| Some((script.frame(&command)?.len(), command)));
    let (length, command) =
        sized.filter(|each| (1..=room).contains(&each.0)).max_by_key(|each| each.0)?;
    Some((command, room / length)).filter(|found| found.1 < MOST_COMMANDS)
}
