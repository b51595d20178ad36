//! The client, with a method for each command, and what it is told of its model.

use super::messages::field_docs;
use super::naming::{self, Names, attribute};
use super::source::{Source, strings, switch};
use super::tables::Tables;
use crate::emit::describe;
use crate::model::{Message, Model, Returns};

pub fn protocol(out: &mut Source, tables: &mut Tables, names: &Names, model: &Model) {
    let mut facts = strings!["commands=Command", "replies=_REPLIES", "line=LINE"];
    facts.push(format!("timeout_us={}", model.line.reply_timeout_us));
    if let Some(address) = &model.address {
        facts.push(format!("addresses={}", tables.addresses()));
        facts.extend(address.broadcast.map(|_| "broadcast=BROADCAST_ADDRESS".into()));
    }
    facts.extend(model.line.buffer.map(|size| format!("buffer={size}")));
    facts.extend(switch("silence", model.modbus.is_some()));
    facts.extend(switch("has_reports", model.sends_reports()));
    if let Some(session) = model.session {
        for (key, index) in [("opening", session.open), ("closing", session.close)] {
            let command = &model.commands[index];
            let class = names.class(command);
            // Every field of these commands is the address.
            facts.push(match command.fields.len() {
                0 => format!("{key}=lambda _: {class}()"),
                1 => format!("{key}={class}"),
                count => {
                    format!("{key}=lambda address: {class}({})", vec!["address"; count].join(", "))
                }
            });
        }
    }
    out.list("_PROTOCOL = _rt.Protocol(", &facts, ")");
}

pub fn class(out: &mut Source, names: &Names, model: &Model) {
    let has_address = model.address.is_some();
    out.gap();
    out.line(format!("class {}(_rt.Client[Command, Reply]):", names.client));
    out.indented(|out| {
        let mut arguments =
            strings!["port: An open port, such as a `serial.Serial`. It is left open."];
        arguments.extend(has_address.then(|| "address: The display's address.".into()));
        arguments.extend(strings![
            "echo: The adapter repeats all that is sent, as some RS485 adapters do.",
            "timeout: Seconds to wait for an answer, in place of the spec's time.",
            "retries: How many more times to send an unanswered command, if that is safe.",
        ]);
        let about = format!("A client for the {}, with a method for each command.", model.title);
        out.docstring(&[about], "Args", &arguments);

        let mut parameters = strings!["self", "port: _rt.Port"];
        parameters.extend(has_address.then(|| "address: int = DEFAULT_ADDRESS".into()));
        parameters.extend(strings![
            "*",
            "echo: bool = False",
            "timeout: float | None = None",
            "retries: int = 1"
        ]);
        out.method("__init__", &parameters, "None", |out| {
            let address = if has_address { "address" } else { "0" };
            out.line(format!(
                "super().__init__(_PROTOCOL, port, {address}, echo, timeout, retries)"
            ));
        });
        if has_address {
            out.gap();
            out.line("@property");
            out.line("def address(self) -> int:");
            out.indented(|out| {
                out.doc("Where commands go. It follows a command that changes the address.");
                out.line("return self._exchange.address");
            });
        }
        for command in
            model.commands.iter().filter(|command| !model.policy(command).is_session_command)
        {
            method(out, names, model, command);
        }
    });
}

fn method(out: &mut Source, names: &Names, model: &Model, command: &Message) {
    let class = names.class(command);
    let (result, open, close) = match model.returns(command) {
        Returns::Nothing => ("None", "self.send", "))".into()),
        Returns::Reply => ("Reply", "return self._ask", "), Reply)".into()),
        Returns::Field(reply, field) => (
            names.stored(&field.ty),
            "return self._ask",
            format!("), {}).{}", names.class(reply), attribute(field)),
        ),
    };
    out.method(&naming::method(command), &names.parameters(command), result, |out| {
        let about = format!("{} See `{class}`.", describe::summary(command));
        out.docstring(&[about], "Args", &field_docs(command));
        let arguments: Vec<_> = command.fields.iter().map(attribute).collect();
        out.list(&format!("{open}({class}("), &arguments, &close);
    });
}
