use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lcdwire_codegen::model::Model;
use lcdwire_codegen::words::or_list;

use crate::bus::Bus;
use crate::device::Device;
use crate::{Delay, Display, Error, Fault, State, Uart, draw, saved};

/// Displays of one model on one serial line.
///
/// It is a shared handle: a clone, a [`Display`], a [`Uart`] and a [`Delay`] all reach the same line.
#[derive(Clone)]
pub struct Emulator(Arc<Mutex<Bus>>);

impl Emulator {
    /// One display at the factory's address. `model` is a built-in name or the path of a YAML file.
    pub fn new(model: &str) -> Result<Self, Error> {
        Self::from_model(load(model)?, &[])
    }

    /// A display at each of `addresses`, of which there must be at least one.
    pub fn with_addresses(model: &str, addresses: &[u32]) -> Result<Self, Error> {
        if addresses.is_empty() {
            return Err(Error::Value("no address is given, so there would be no display".into()));
        }
        Self::from_model(load(model)?, addresses)
    }

    /// With no addresses, there is one display at the factory's.
    #[doc(hidden)]
    pub fn from_model(model: impl Into<Arc<Model>>, addresses: &[u32]) -> Result<Self, Error> {
        Ok(Self(Arc::new(Mutex::new(Bus::new(model.into(), addresses)?))))
    }

    pub(crate) fn bus(&self) -> MutexGuard<'_, Bus> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Delivers `bytes` back to back, and returns all that the displays have sent and nobody has
    /// read. The bytes and the replies take their time on the line.
    pub fn receive(&self, bytes: &[u8]) -> Vec<u8> {
        let mut bus = self.bus();
        bus.receive(bytes);
        bus.outbox.drain(..).collect()
    }

    /// Leaves the line idle for `time`, and returns at once.
    pub fn wait(&self, time: Duration) {
        self.bus().wait(time);
    }

    /// A port and a delay for a driver to use.
    pub fn connect(&self) -> (Uart, Delay) {
        (Uart(self.clone()), Delay(self.clone()))
    }

    /// The first display's [rows](Display::rows).
    pub fn rows(&self) -> Vec<String> {
        self.bus().devices[0].screen.rows()
    }

    /// The display that now answers to `address`.
    pub fn display(&self, address: u32) -> Option<Display> {
        let index = self.bus().devices.iter().position(|device| device.address == Some(address))?;
        Some(Display { emulator: self.clone(), index })
    }

    /// Every display, in the order of the addresses given. There is at least one.
    pub fn displays(&self) -> Vec<Display> {
        let count = self.bus().devices.len();
        (0..count).map(|index| Display { emulator: self.clone(), index }).collect()
    }

    /// What the displays would have mishandled, oldest first. Only the first 1000 are kept.
    ///
    /// Decimal points that were lit before the latest text are listed last, until they are set again.
    pub fn faults(&self) -> Vec<Fault> {
        let bus = self.bus();
        bus.journal.faults.iter().cloned().chain(bus.standing_faults()).collect()
    }

    /// Forgets the faults so far.
    pub fn clear_faults(&self) {
        let mut bus = self.bus();
        bus.flag_standing_faults();
        bus.journal.faults.clear();
    }

    /// Every display as a boxed picture in plain text.
    pub fn draw(&self) -> String {
        let name = self.bus().model.name.clone();
        let lines = self.states().into_iter().flat_map(|state| draw::text::picture(&name, &state));
        lines.map(|line| line + "\n").collect()
    }

    /// Every display in one SVG image.
    pub fn svg(&self) -> String {
        let model = self.bus().model.clone();
        draw::svg::image(&model, &self.states())
    }

    pub(crate) fn states(&self) -> Vec<State> {
        self.bus().devices.iter().map(Device::state).collect()
    }

    /// Sets every display to another of the model's baud rates, which delays depend on.
    pub fn set_baud(&self, baud: u32) -> Result<(), Error> {
        let mut bus = self.bus();
        if !bus.model.line.bauds.contains(&baud) {
            let rates: Vec<_> = bus.model.line.bauds.iter().map(u32::to_string).collect();
            let (name, rates) = (&bus.model.name, or_list(&rates));
            return Err(Error::Value(format!("{name} runs at {rates} baud, not {baud}")));
        }
        for device in &mut bus.devices {
            (device.baud, device.memory.baud) = (baud, baud);
        }
        Ok(())
    }

    /// Switches every display off and on. Only non-volatile memory and the test's own settings last.
    ///
    /// Bytes are lost until the model's power-up time has passed, so [`wait`](Self::wait) that long.
    pub fn power_cycle(&self) {
        self.bus().power_cycle();
    }

    /// Takes non-volatile memory from a file that [`Self::save_memory`] wrote.
    ///
    /// The displays restart and are ready at once. They show a startup screen or a page only if one
    /// was stored.
    pub fn load_memory(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        saved::load(&mut self.bus(), path.as_ref())
    }

    /// Writes every display's non-volatile memory as JSON, whole or not at all.
    pub fn save_memory(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        saved::save(&self.bus(), path.as_ref())
    }
}

fn load(model: &str) -> Result<Model, Error> {
    lcdwire_codegen::load(model).map_err(|error| Error::Model(error.to_string()))
}

impl fmt::Debug for Emulator {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Emulator\n{}", self.draw())
    }
}
