//! Opens a serial port, and sets its modem lines.

use std::format;

use serialport::{DataBits, SerialPort, StopBits};

use super::{PortError, PortErrorKind, PortOptions};
use crate::{Line, Parity};

#[cfg(unix)]
pub(super) type NativePort = serialport::TTYPort;
#[cfg(windows)]
pub(super) type NativePort = serialport::COMPort;

pub(super) fn open(name: &str, line: Line) -> Result<NativePort, PortError> {
    let settings =
        DataBits::try_from(line.data_bits).ok().zip(StopBits::try_from(line.stop_bits).ok());
    let Some((data_bits, stop_bits)) = settings.filter(|_| line.baud > 0) else {
        let cause = "no port has that rate and format";
        return Err(PortError::new(PortErrorKind::Unsuitable, name, cause));
    };
    let parity = match line.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    };
    // macOS refuses to set a pseudo-terminal's rate, and at 0 serialport does not try.
    let baud = if cfg!(target_os = "macos") && is_macos_pty(name) { 0 } else { line.baud };
    let port = serialport::new(name, baud).data_bits(data_bits).parity(parity).stop_bits(stop_bits);
    port.open_native().map_err(|error| PortError::opening(name, &error))
}

fn is_macos_pty(name: &str) -> bool {
    let path = std::fs::canonicalize(name).unwrap_or_default();
    let number = path.to_str().and_then(|path| path.strip_prefix("/dev/ttys"));
    number.is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Unix raises both lines on opening, but serialport leaves both low on Windows.
pub(super) fn set_levels(
    port: &mut NativePort,
    name: &str,
    options: &PortOptions,
) -> Result<(), PortError> {
    // RTS comes first, since it may be holding an RS485 bus.
    let rts = port.write_request_to_send(options.rts.unwrap_or(!options.only_listens));
    let dtr = port.write_data_terminal_ready(options.dtr.unwrap_or(true));
    for (signal, asked, outcome) in [("RTS", options.rts, rts), ("DTR", options.dtr, dtr)] {
        // Pseudo-terminals have no modem lines, which matters only to someone who asked for them.
        if let (Some(_), Err(error)) = (asked, outcome) {
            let cause = format!("{signal} ({error})");
            return Err(PortError::new(PortErrorKind::NoModemLines, name, cause));
        }
    }
    Ok(())
}
