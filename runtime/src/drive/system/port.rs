//! A [`SystemPort`] as the driver wants it.

use super::{PortError, SystemPort, micros};
use crate::Error;
use crate::drive::port::{BlockingPort, Port};

impl Port for SystemPort {
    type Error = PortError;

    async fn write(&mut self, bytes: &[u8]) -> Result<(), Error<PortError>> {
        self.connect().and_then(|_| self.send(bytes)).map_err(Error::Port)
    }

    async fn read(
        &mut self,
        buffer: &mut [u8],
        time_left: &mut u32,
    ) -> Result<usize, Error<PortError>> {
        self.receive(buffer, time_left).map_err(Error::Port)
    }

    async fn pause(&mut self, time: u32) {
        std::thread::sleep(micros(time));
    }
}

impl BlockingPort for SystemPort {}
