use std::io::Write;

use serialport::SerialPortType;

use crate::failure::{Failure, Outcome, note};
use crate::table;

pub fn run(out: &mut impl Write) -> Outcome {
    let mut ports = serialport::available_ports()
        .map_err(|error| Failure::Refused(format!("cannot list the ports: {error}")))?;
    ports.sort_by(|a, b| a.port_name.cmp(&b.port_name));
    if ports.is_empty() {
        note("No serial ports were found. Plug in an adapter, or try `lcdwire emulate`.");
    }
    let rows = ports.into_iter().map(|port| {
        let kind = match port.port_type {
            SerialPortType::UsbPort(usb) => {
                let names =
                    [usb.manufacturer, usb.product, usb.serial_number].into_iter().flatten();
                let described = names
                    .fold(format!("USB {:04x}:{:04x}", usb.vid, usb.pid), |line, name| {
                        format!("{line} {name}")
                    });
                lcdwire_codegen::words::one_line(&described)
            }
            SerialPortType::BluetoothPort => "Bluetooth".into(),
            SerialPortType::PciPort | SerialPortType::Unknown => String::new(),
        };
        vec![port.port_name, kind]
    });
    Ok(table::print(&rows.collect::<Vec<_>>(), "", out)?)
}
