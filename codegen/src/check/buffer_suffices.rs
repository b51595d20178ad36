//! Every command fits the display's receive buffer, with the session's own commands around it.

use crate::diagnostic::Report;
use crate::model::Model;

pub fn check(model: &Model, report: &mut Report) {
    let Some(buffer) = model.line.buffer else { return };
    let session_commands =
        model.session.map_or(Vec::new(), |session| vec![session.open, session.close]);
    let overhead: usize =
        session_commands.iter().map(|&index| model.commands[index].max_len()).sum();
    for command in &model.commands {
        let len = command.max_len()
            + if session_commands.contains(&command.index) { 0 } else { overhead };
        if len > buffer {
            let message = format!(
                "sending `{}` can take {len} bytes, but the receive buffer holds {buffer}",
                command.name
            );
            report.add(
                command.span,
                message,
                "shorten its `length`, or correct the line's `buffer`",
            );
        }
    }
}
