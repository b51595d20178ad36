//! A [`SystemPort`] as the driver wants it.

use super::{PortError, SystemPort, micros};
use crate::drive::error::Fault;
use crate::drive::port::{BlockingPort, Medium};

impl Medium for SystemPort {
    type Error = PortError;

    const RECONNECTS: bool = true;

    fn connect(&mut self) -> Result<u32, PortError> {
        Self::connect(self)
    }
}

impl BlockingPort for SystemPort {
    fn write(&mut self, frame: &[u8], _: u32) -> Result<(), Fault<PortError>> {
        self.send(frame).map_err(Fault::Port)
    }

    fn read(&mut self, buffer: &mut [u8], time_left: &mut u32) -> Result<usize, Fault<PortError>> {
        self.receive(buffer, time_left).map_err(Fault::Port)
    }

    fn pause(&mut self, time: u32) {
        std::thread::sleep(micros(time));
    }
}
