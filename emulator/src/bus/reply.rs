//! Fills in a display's answer to a command.

use std::sync::Arc;

use lcdwire_codegen::interpret::{Instance, check_value, sample};
use lcdwire_codegen::model::{Action, Argument, Message, Model, Value};

use crate::device::Device;

/// The first of the command's replies, if it has any.
pub fn answer<'m>(model: &'m Model, device: &Device, command: &Instance) -> Option<Instance<'m>> {
    let reply = &model.replies[*command.message.replies.first()?];
    let mut answer = sample::bounds(model, reply).into_iter().next()?;
    answer.address = command.address.or(device.address.map(i64::from));
    for (index, (field, value)) in reply.fields.iter().zip(&mut answer.values).enumerate() {
        let is_address = model.address.as_ref().is_some_and(|it| Arc::ptr_eq(&it.ty, &field.ty));
        let sources = [
            device.user_settings.replies.get(&(reply.index, index)).cloned(),
            carries_levels(reply, index).then(|| {
                let all = field.ty.kind.numbers().map_or(0, |int| int.max().max(0));
                let pins = (all as u64 + 1).next_power_of_two() - 1;
                Value::Number(i64::from(device.levels()) & pins as i64)
            }),
            device.address.filter(|_| is_address).map(|address| Value::Number(address.into())),
            command.get(&field.name).cloned(),
            Some(Value::Number(0)),
        ];
        if let Some(found) = sources.into_iter().flatten().find(|it| check_value(field, it).is_ok())
        {
            *value = found;
        }
    }
    Some(answer)
}

fn carries_levels(reply: &Message, field: usize) -> bool {
    reply.effects.iter().any(|effect| {
        effect.action == Action::ReportInputs
            && effect.argument("levels") == Some(&Argument::Field(field))
    })
}
