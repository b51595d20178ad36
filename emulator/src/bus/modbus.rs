//! A display as a Modbus server.

use lcdwire_codegen::interpret::registers::{Portion, Request};
use lcdwire_codegen::interpret::{Instance, Mode, decode};
use lcdwire_codegen::model::{Model, Role, Value};

use super::reply;
use crate::FaultKind;
use crate::device::Device;
use crate::fault::Flags;

const ILLEGAL_FUNCTION: i64 = 1;
const ILLEGAL_ADDRESS: i64 = 2;
const ILLEGAL_VALUE: i64 = 3;

/// A read or a write of the map, whether or not a named command spells it.
pub struct Access<'m> {
    raw: Instance<'m>,
    request: Request,
    function: u8,
}

impl<'m> Access<'m> {
    pub fn of(model: &'m Model, frame: &[u8]) -> Option<Self> {
        let raw_commands = model.commands.iter().filter(|command| command.fallback);
        let raw = decode(model, raw_commands, frame, Mode::WHOLE).ok()?.instance;
        Some(Self { request: Request::of(&raw)?, raw, function: *frame.get(1)? })
    }

    /// Carries it out, all or nothing, and gives the answer. `command` is how it decoded.
    pub fn serve(
        &self,
        model: &'m Model,
        device: &mut Device,
        command: &Instance,
        flags: &mut Flags,
    ) -> Option<Instance<'m>> {
        let Request { table, start, count, ref values } = self.request;
        if command.message.fallback {
            let portions = self.request.portions(model);
            if let Some((code, why)) = self.objection(model, &portions) {
                flags.raise(FaultKind::Refused, format!("exception {code}: {why}"));
                return exception(model, device, self.function, code);
            }
            let named = portions.iter().filter_map(|portion| portion.named.as_ref());
            named.for_each(|named| device.execute(model, named, flags));
        }
        device.execute(model, command, flags);
        let places = (start..start + count).map(|address| (table, address));
        device.registers.extend(places.clone().zip(values.iter().map(|&value| value as u16)));

        let held = places.map(|place| device.registers.get(&place).map_or(0, |&held| held.into()));
        let mut held: Vec<i64> = held.collect();
        if table.holds_bits() {
            let pack = |bits: &[i64]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
            held = held.chunks(8).map(pack).collect();
        }
        let mut answer = reply::answer(model, device, &self.raw)?;
        for (name, value) in [("count", Value::Number(count.into())), ("values", Value::List(held))]
        {
            if let Some(field) = answer.message.field(name) {
                answer.values[field] = value;
            }
        }
        Some(answer)
    }

    fn objection(&self, model: &Model, portions: &[Portion]) -> Option<(i64, String)> {
        let number = |portion: &Portion| self.request.table.number(portion.start);
        if let Some(outside) = portions.iter().find(|portion| portion.block.is_none()) {
            return Some((ILLEGAL_ADDRESS, format!("{:05} is not in the map", number(outside))));
        }
        // A block that no effect depends on is plain storage, and takes any value.
        let blocks = &model.modbus.as_ref()?.blocks;
        let has_effects = |portion: &Portion| {
            let active = model.commands.iter().filter(|command| !command.effects.is_empty());
            active.filter_map(|command| command.access).any(|access| {
                access.write && blocks[access.block].contains(self.request.table, portion.start)
            })
        };
        let is_write = !self.request.values.is_empty();
        let bad = portions.iter().find(|it| is_write && it.named.is_none() && has_effects(it))?;
        Some((ILLEGAL_VALUE, format!("no command sends that value to {:05}", number(bad))))
    }
}

/// The answer to a sound frame that is none of the model's commands.
pub fn refuse<'m>(
    model: &'m Model,
    device: &Device,
    function: u8,
    flags: &mut Flags,
) -> Option<Instance<'m>> {
    let (code, why) = match model.modbus.as_ref()?.functions.contains(&function) {
        true => (ILLEGAL_VALUE, format!("function {function} has a bad count or value")),
        false => (ILLEGAL_FUNCTION, format!("the display lacks function {function}")),
    };
    // Trying a read is how a master looks for devices, and it does no harm.
    if code != ILLEGAL_FUNCTION || !(1..=4).contains(&function) {
        flags.raise(FaultKind::Refused, format!("exception {code}: {why}"));
    }
    exception(model, device, function, code).filter(|_| (1..0x80).contains(&function))
}

fn exception<'m>(
    model: &'m Model,
    device: &Device,
    function: u8,
    code: i64,
) -> Option<Instance<'m>> {
    let mut errors = model.replies.iter().filter(|reply| reply.role == Role::Error);
    Some(Instance {
        message: errors.find(|reply| reply.name == "exception" && reply.fields.len() == 2)?,
        values: vec![Value::Number(function.into()), Value::Number(code)],
        address: device.address.map(i64::from),
    })
}
