//! A [`SystemPort`] as the driver wants it.

use super::{PortError, SystemPort, micros};
use crate::drive::error::Fault;
use crate::drive::port::{BlockingPort, Medium};
use crate::drive::state::State;

impl Medium for SystemPort {
    type Error = PortError;

    const RECONNECTS: bool = true;

    fn connect(&mut self) -> Result<u32, PortError> {
        Self::connect(self)
    }
}

impl BlockingPort for SystemPort {
    fn write(&mut self, frame: &[u8], _: &State) -> Result<usize, Fault<PortError>> {
        self.send(frame).map(|()| frame.len()).map_err(Fault::Port)
    }

    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<PortError>> {
        let mut byte = [0];
        let len = self.receive(&mut byte, time_left).map_err(Fault::Port)?;
        Ok((len > 0).then_some(byte[0]))
    }

    fn pause(&mut self, time: u32) {
        std::thread::sleep(micros(time));
    }
}
