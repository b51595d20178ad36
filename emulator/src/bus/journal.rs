//! What has happened on the line.

use crate::device::Device;
use crate::{Fault, State};

const MOST_FAULTS_KEPT: usize = 1000;

#[cfg_attr(not(feature = "serve"), expect(dead_code, reason = "only a served port has a view"))]
pub enum Event {
    Received { bytes: Vec<u8>, meaning: String },
    Sent { bytes: Vec<u8>, meaning: String },
    Fault(Fault),
    Changed { index: usize, state: State },
}

#[derive(Default)]
pub struct Journal {
    pub faults: Vec<Fault>,
    pub fault_count: u64,
    /// Events pile up only while someone is there to take them.
    watcher: Option<Watcher>,
}

struct Watcher {
    events: Vec<Event>,
    states: Vec<State>,
}

impl Journal {
    #[cfg(feature = "serve")]
    pub fn watch(&mut self, devices: &[Device]) {
        let states = devices.iter().map(Device::state).collect();
        self.watcher = Some(Watcher { events: Vec::new(), states });
    }

    #[cfg(feature = "serve")]
    pub fn take_events(&mut self) -> Vec<Event> {
        self.watcher.as_mut().map_or(Vec::new(), |watcher| std::mem::take(&mut watcher.events))
    }

    pub fn record(&mut self, event: impl FnOnce() -> Event) {
        if let Some(watcher) = &mut self.watcher {
            watcher.events.push(event());
        }
    }

    pub fn flag(&mut self, fault: Fault) {
        self.fault_count += 1;
        self.record(|| Event::Fault(fault.clone()));
        if self.faults.len() < MOST_FAULTS_KEPT {
            self.faults.push(fault);
        }
    }

    /// Records the display's state, if that has changed.
    pub fn look_at(&mut self, index: usize, device: &Device) {
        let Some(watcher) = &mut self.watcher else { return };
        let state = device.state();
        if watcher.states[index] != state {
            watcher.states[index] = state.clone();
            watcher.events.push(Event::Changed { index, state });
        }
    }
}
