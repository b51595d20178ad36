//! What a raw Modbus request means, entry by entry, in terms of the map's named commands.

use super::{Instance, Mode, decode};
use crate::model::{Block, Model, Table, Value};

/// A raw request taken apart.
pub struct Request {
    pub table: Table,
    pub start: u32,
    pub count: u32,
    /// One for each register or coil; none for a read.
    pub values: Vec<i64>,
}

/// Consecutive entries of a write.
pub struct Portion<'m> {
    pub start: u32,
    pub count: u32,
    pub block: Option<&'m Block>,
    /// The named command that does the same.
    pub named: Option<Instance<'m>>,
}

impl Request {
    /// `None` unless `instance` is one of Modbus's own commands.
    pub fn of(instance: &Instance) -> Option<Self> {
        let table = match &instance.message.name[..] {
            _ if !instance.message.fallback => return None,
            "read_coils" | "write_coil" | "write_coils" => Table::Coils,
            "read_discrete_inputs" => Table::DiscreteInputs,
            "read_holding_registers" | "write_register" | "write_registers" => {
                Table::HoldingRegisters
            }
            "read_input_registers" => Table::InputRegisters,
            _ => return None,
        };
        let is_read = instance.message.name.starts_with("read_");
        let (start, count, values) = match &instance.values[..] {
            &[Value::Number(start), Value::Number(count)] if is_read => (start, count, Vec::new()),
            &[Value::Number(start), Value::Number(value)] => (start, 1, vec![value]),
            [Value::Number(start), Value::List(values)] => {
                (*start, values.len() as i64, values.clone())
            }
            [Value::Number(start), Value::Number(count), Value::List(bytes)] => {
                let bits = bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1));
                (*start, *count, bits.take(*count as usize).collect())
            }
            _ => return None,
        };
        Some(Self { table, start: start as u32, count: count as u32, values })
    }

    /// The request in the longest portions that are each one named command, where there is one.
    pub fn portions<'m>(&self, model: &'m Model) -> Vec<Portion<'m>> {
        let blocks: &[Block] = model.modbus.as_ref().map_or(&[], |modbus| &modbus.blocks);
        let mut portions: Vec<Portion> = Vec::new();
        let mut done = 0;
        while done < self.count {
            let start = self.start + done;
            let found =
                blocks.iter().enumerate().find(|(_, block)| block.contains(self.table, start));
            let named = found.and_then(|(index, block)| {
                let room = (block.start + block.count - start).min(self.count - done);
                let values = self.values.get(done as usize..(done + room) as usize)?;
                (1..=room).rev().find_map(|count| {
                    Some((count, named(model, index, block, start, &values[..count as usize])?))
                })
            });
            let (block, count) =
                (found.map(|found| found.1), named.as_ref().map_or(1, |named| named.0));
            match portions.last_mut() {
                Some(last)
                    if named.is_none()
                        && last.named.is_none()
                        && last.block.map(|block| block.start)
                            == block.map(|block| block.start) =>
                {
                    last.count += 1
                }
                _ => portions.push(Portion {
                    start,
                    count,
                    block,
                    named: named.map(|named| named.1),
                }),
            }
            done += count;
        }
        portions
    }

    /// Each portion in words.
    pub fn describe(&self, model: &Model) -> Vec<String> {
        let describe = |portion: Portion| {
            let (first, last) = (
                self.table.number(portion.start),
                self.table.number(portion.start + portion.count - 1),
            );
            let place =
                if first == last { format!("{first:05}") } else { format!("{first:05}-{last:05}") };
            match (portion.named, portion.block) {
                (Some(named), _) => format!("{place}: {named}"),
                (None, Some(block)) if self.values.is_empty() => format!("{place}: {}", block.name),
                (None, Some(block)) => {
                    format!("{place}: {}, with a value that no command sends", block.name)
                }
                (None, None) => format!("{place}: not in the map"),
            }
        };
        self.portions(model).into_iter().map(describe).collect()
    }
}

/// The named command that writes exactly `values` at `start`.
fn named<'m>(
    model: &'m Model,
    index: usize,
    block: &Block,
    start: u32,
    values: &[i64],
) -> Option<Instance<'m>> {
    let writers = || model.writers_of(index);
    let at = Value::Number(start.into());
    let packed = || {
        Value::List(
            values
                .chunks(8)
                .map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit))
                .collect(),
        )
    };
    let (one, many) = match block.table {
        Table::Coils => (
            "write_coil",
            ("write_coils", vec![at.clone(), Value::Number(values.len() as i64), packed()]),
        ),
        _ => ("write_register", ("write_registers", vec![at.clone(), Value::List(values.into())])),
    };
    let spellings = (values.len() == 1)
        .then(|| (one, vec![at, Value::Number(values[0])]))
        .into_iter()
        .chain([many]);
    let mut frames = spellings.filter_map(|(name, values)| {
        let message =
            model.commands.iter().find(|command| command.fallback && command.name == name)?;
        Instance { message, values, address: None }.encode(model).ok()
    });
    let exact = frames
        .find_map(|frame| decode(model, writers(), &frame, Mode::WHOLE).ok())
        .map(|decoded| decoded.instance);
    let whatever = || {
        writers().find(|command| block.any_value && values.len() == 1 && command.fields.is_empty())
    };
    exact.or_else(|| {
        whatever().map(|message| Instance { message, values: Vec::new(), address: None })
    })
}
