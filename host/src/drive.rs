//! An interpreted model as the runtime's driver wants it.

use lcdwire::__private as rt;
use lcdwire::{FieldError, Line, Parity, Problem};
use lcdwire_codegen::interpret::{Failure, Instance};
use lcdwire_codegen::model::{self, Model, Role, Side, Value};

use crate::tap::judge;

/// The runtime's errors hold `'static` names, so the model lives as long as the program.
#[derive(Clone, Copy)]
pub struct Interpreted(pub &'static Model);

pub type Driver<B> = lcdwire::Driver<Interpreted, B>;

impl Interpreted {
    pub fn keep(model: Model) -> Self {
        Self(Box::leak(Box::new(model)))
    }
}

/// The line at `baud`, in a format such as `8N1`.
pub fn line(baud: u32, format: &str) -> Line {
    let (data_bits, parity, stop_bits) = model::Line::parse_format(format);
    let parity = match parity {
        'E' => Parity::Even,
        'O' => Parity::Odd,
        _ => Parity::None,
    };
    Line::new(baud).with_format(data_bits, parity, stop_bits)
}

fn address_in(instance: &Instance, field: Option<usize>) -> Option<u32> {
    instance.values[field?].number()?.try_into().ok()
}

impl rt::Protocol for Interpreted {
    type Command = Instance<'static>;
    type Reply = Instance<'static>;
    type Frame = Vec<u8>;
    type Inbox = Vec<u8>;
    type Reports = Vec<Option<Self::Reply>>;

    fn frame(&self) -> Vec<u8> {
        vec![0; self.0.max_len(Side::Host)]
    }

    fn inbox(&self) -> (Vec<u8>, Self::Reports) {
        let queue = if self.0.sends_reports() { rt::REPORT_QUEUE } else { 0 };
        (vec![0; self.0.max_len(Side::Device).max(1)], vec![None; queue])
    }

    fn rules(&self) -> rt::Rules {
        let Model { address, line, modbus, .. } = self.0;
        rt::Rules {
            has_addresses: address.is_some(),
            broadcast: self.0.broadcast().and_then(|address| address.try_into().ok()),
            buffer: line.buffer,
            timeout_us: line.reply_timeout_us,
            silence: modbus.is_some(),
        }
    }

    fn conduct(&self, command: &Self::Command) -> rt::Conduct {
        let message = command.message;
        let model::Conduct { retry, bracket, disturbs, changes_baud, new_address } =
            self.0.conduct(message);
        rt::Conduct {
            name: &message.name,
            delay: &message.delay.0,
            answered: !message.replies.is_empty(),
            echoed: message.echoed,
            retry,
            broadcast: message.broadcast,
            bracket,
            disturbs,
            changes_baud,
            new_address: address_in(command, new_address),
        }
    }

    fn bracket(&self, address: u32, opens: bool) -> Option<Self::Command> {
        let session = self.0.session?;
        let message = &self.0.commands[if opens { session.open } else { session.close }];
        Some(Instance {
            message,
            values: vec![Value::Number(address.into()); message.fields.len()],
            address: None,
        })
    }

    fn encode<'b>(
        &self,
        command: &Self::Command,
        address: u32,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], FieldError> {
        let addressed = Instance { address: Some(address.into()), ..command.clone() };
        // Callers that want the reason in full encode the command themselves first.
        let refused = FieldError::new(
            &command.message.name,
            Problem::Conflict,
            "has a value that it does not take",
        );
        let bytes = addressed.encode(self.0).or(Err(refused))?;
        let frame = buffer.get_mut(..bytes.len()).ok_or(refused)?;
        frame.copy_from_slice(&bytes);
        Ok(frame)
    }

    fn hear(
        &self,
        bytes: &[u8],
        request: Option<&Self::Command>,
        more_may_come: bool,
    ) -> Result<rt::Heard<Self::Reply>, rt::Miss> {
        let model = self.0;
        let replies = model.replies.iter().filter(|reply| {
            reply.role != Role::Answer
                || request.is_some_and(|request| request.message.replies.contains(&reply.index))
        });
        let outcome = judge(
            model,
            replies,
            bytes,
            rt::Mode { text_may_continue: more_may_come, anchored: false },
        );
        let found = outcome.map_err(|failure| match failure {
            Failure::Incomplete => rt::Miss::Incomplete,
            _ => rt::Miss::Invalid,
        })?;
        let name = &found.instance.message.name;
        let reply = found.instance;
        let role = match (reply.message.role, reply.message.error_code()) {
            (Role::Error, Some((field, meanings))) => {
                rt::Role::error(name, reply.values[field].number().unwrap_or(0), &meanings)
            }
            (Role::Error, None) => rt::Role::Error { code: None, meaning: name },
            (Role::Report, _) => rt::Role::Report,
            _ => rt::Role::Answer,
        };
        let in_frame = reply.address.and_then(|address| address.try_into().ok());
        let sender = in_frame.or(address_in(&reply, model.sender_field(reply.message)));
        Ok(rt::Heard { reply, len: found.len, sender, role })
    }
}
