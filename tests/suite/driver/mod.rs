//! The driver. Expected bytes are the datasheets'; other Modbus frames were made with pymodbus.

mod command_line;
mod conversations;
pub mod faults;
mod pymodbus;
mod rules;
mod soak;
