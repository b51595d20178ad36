//! No register or coil belongs to two blocks.

use crate::diagnostic::Report;
use crate::model::{Block, Model};

pub fn check(model: &Model, report: &mut Report) {
    let blocks: &[Block] = model.modbus.as_ref().map_or(&[], |modbus| &modbus.blocks);
    for (place, block) in blocks.iter().enumerate() {
        for earlier in &blocks[..place] {
            let first = block.start.max(earlier.start);
            if block.contains(earlier.table, first) && earlier.contains(block.table, first) {
                let message = format!(
                    "`{}` overlaps `{}` at {} (wire address {first})",
                    block.name,
                    earlier.name,
                    block.table.number(first)
                );
                report.add(block.span, message, "move one of them, or lower a `count`");
                report.relate(earlier.span, "the other block");
            }
        }
    }
}
