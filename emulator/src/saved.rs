//! The file that keeps non-volatile memory between runs.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use lcdwire_codegen::output::write_whole;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::bus::Bus;
use crate::device::Memory;

const FORMAT: u64 = 1;
const MOST_BYTES: u64 = 64 << 20;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    format: u64,
    model: String,
    displays: Vec<Memory>,
}

/// What every format has.
#[derive(Deserialize)]
struct Header {
    format: u64,
}

pub fn save(bus: &Bus, path: &Path) -> Result<(), Error> {
    let present = bus.devices.iter().map(|device| &device.memory);
    let displays = present.chain(&bus.unplugged).cloned().collect();
    let saved = Saved { format: FORMAT, model: bus.model.name.clone(), displays };
    let text = serde_json::to_string_pretty(&saved).map_err(|error| error.to_string());
    text.and_then(|text| write_whole(path, text + "\n").map_err(|error| error.to_string()))
        .map_err(Error::Unavailable)
}

pub fn load(bus: &mut Bus, path: &Path) -> Result<(), Error> {
    let mut memories = read(bus, path)
        .map_err(|why| Error::Unavailable(format!("cannot use {}: {why}", path.display())))?;
    // A display is known by the address that it started with, or else by the one it was given.
    let mut found = vec![None; bus.devices.len()];
    for key in [|memory: &Memory| memory.first_address, |memory: &Memory| memory.address] {
        for (device, found) in bus.devices.iter().zip(&mut found).filter(|pair| pair.1.is_none()) {
            let place = memories.iter().position(|saved| key(saved) == device.memory.first_address);
            *found = place.map(|place| memories.remove(place));
        }
    }
    for (device, found) in bus.devices.iter_mut().zip(found) {
        if let Some(memory) = found {
            device.memory = memory;
        }
    }
    bus.unplugged = memories;
    bus.restart();
    Ok(())
}

fn read(bus: &Bus, path: &Path) -> Result<Vec<Memory>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(format!("it is larger than {} MiB", MOST_BYTES >> 20));
    }
    let damaged = |why: String| format!("it is damaged, or is no state file: {why}");
    let Header { format } = serde_json::from_slice(&bytes).map_err(|e| damaged(e.to_string()))?;
    if format > FORMAT {
        return Err(format!("it has format {format}, and this lcdwire reads {FORMAT}; upgrade"));
    } else if format < FORMAT {
        return Err(damaged(format!("there is no format {format}")));
    }
    let saved: Saved = serde_json::from_slice(&bytes).map_err(|e| damaged(e.to_string()))?;
    if saved.model != bus.model.name {
        return Err(format!("it belongs to the model {:?}, not {:?}", saved.model, bus.model.name));
    }
    saved.displays.iter().try_for_each(|memory| memory.check(&bus.model)).map_err(damaged)?;
    Ok(saved.displays)
}
