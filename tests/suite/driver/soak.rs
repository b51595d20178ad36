//! The driver on a bus of 32 emulated displays, over a line that drops, flips and inserts bytes.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::time::Duration;

use lcdwire::__private::{BlockingPort, Fault, Medium, State};
use lcdwire::{Line, Link};
use lcdwire_codegen::interpret::sample::seeded;
use lcdwire_emulator::Emulator;
use lcdwire_host::drive::{Driver, Interpreted};
use lcdwire_host::paint;

struct Wire {
    emulator: Emulator,
    choose: Box<dyn FnMut(u64) -> u64>,
    /// One byte in this many is damaged.
    odds: u64,
    arriving: VecDeque<u8>,
    /// Each frame of the current call, and all that was read after it.
    turns: Vec<(Vec<u8>, Vec<u8>)>,
    waited: Duration,
}

impl Wire {
    fn damaged(&mut self, bytes: &[u8]) -> Vec<u8> {
        let each = |&byte: &u8| match (self.choose)(3 * self.odds) {
            0 => vec![],
            1 => vec![byte ^ 1 << (self.choose)(8)],
            2 => vec![(self.choose)(256) as u8, byte],
            _ => vec![byte],
        };
        bytes.iter().flat_map(each).collect()
    }
}

struct Noisy<'a>(&'a RefCell<Wire>);

impl Medium for Noisy<'_> {
    type Error = Infallible;
}

impl BlockingPort for Noisy<'_> {
    fn write(&mut self, bytes: &[u8], _: &State) -> Result<usize, Fault<Infallible>> {
        let wire = &mut *self.0.borrow_mut();
        wire.turns.push((bytes.into(), Vec::new()));
        let sent = wire.damaged(bytes);
        let answer = wire.emulator.receive(&sent);
        let answer = wire.damaged(&answer);
        wire.arriving.extend(answer);
        Ok(bytes.len())
    }

    fn read(&mut self, time_left: &mut u32) -> Result<Option<u8>, Fault<Infallible>> {
        let byte = self.0.borrow_mut().arriving.pop_front();
        if byte.is_none() {
            self.pause(std::mem::take(time_left));
        }
        self.0.borrow_mut().turns.last_mut().into_iter().for_each(|turn| turn.1.extend(byte));
        Ok(byte)
    }

    fn pause(&mut self, time: u32) {
        let (wire, time) = (&mut *self.0.borrow_mut(), Duration::from_micros(time.into()));
        wire.emulator.wait(time);
        wire.waited += time;
        assert!(wire.waited < Duration::from_secs(60), "a call hangs");
    }
}

/// The reply that a frame needs, worked out from the datasheets and not by the decoder.
type Needs = fn(&[u8], u8) -> Option<Vec<u8>>;

fn acknowledged(frame: &[u8], address: u8) -> Option<Vec<u8>> {
    matches!(frame, [0xEF, _] | [0xEA]).then(|| vec![0xEE, address])
}

fn echoed(frame: &[u8], _: u8) -> Option<Vec<u8>> {
    let crc = lcdwire_codegen::model::Checksum::named("CRC-16/MODBUS")?.compute(&frame[..6]);
    Some([&frame[..6], &crc.to_le_bytes()[..2]].concat())
}

fn soak(name: &str, first: u32, needs: Needs) {
    let rounds: u64 = std::env::var("SOAK_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let (model, addresses) = (
        Interpreted::keep(lcdwire_codegen::load(name).unwrap()),
        Vec::from_iter(first..first + 32),
    );
    let emulator = Emulator::with_addresses(name, &addresses).unwrap();
    let wire = Wire {
        emulator: emulator.clone(),
        choose: Box::new(seeded(8)),
        odds: 100,
        arriving: VecDeque::new(),
        turns: Vec::new(),
        waited: Duration::ZERO,
    };
    let wire = RefCell::new(wire);
    let link = RefCell::new(Link::over(Noisy(&wire), Line::new(9600)));
    let mut displays: Vec<_> = addresses
        .iter()
        .map(|&address| {
            (
                address,
                Driver::with(model, &link, address),
                paint::screen(model).unwrap(),
                String::new(),
            )
        })
        .collect();

    let (mut choose, mut failed, mut unnoticed) = (seeded(9), 0, 0);
    for _ in 0..rounds {
        let (address, driver, screen, text) = &mut displays[choose(32) as usize];
        *text = format!("{:<4}", choose(10_000));
        screen.clear();
        screen.print(text).unwrap().invalidate();
        let outcome = screen.flush(driver);
        let wire = &mut *wire.borrow_mut();
        let turns = std::mem::take(&mut wire.turns);
        wire.waited = Duration::ZERO;
        if outcome.is_err() {
            failed += 1;
            continue;
        }
        for tries in turns.chunk_by(|a, b| a.0 == b.0) {
            let heard: Vec<u8> = tries.iter().flat_map(|turn| turn.1.clone()).collect();
            let is_answered =
                |reply: Vec<u8>| heard.windows(reply.len()).any(|bytes| bytes == reply);
            assert!(
                needs(&tries[0].0, *address as u8).is_none_or(is_answered),
                "success with no valid reply: {turns:02X?}"
            );
        }
        unnoticed += u64::from(
            emulator
                .display(*address)
                .is_none_or(|display| display.rows()[0].trim_end() != text.trim_end()),
        );
    }
    println!("{name}: of {rounds} updates, {failed} failed, and {unnoticed} went wrong unnoticed");
    assert!(failed + unnoticed > rounds / 50, "the noise must do harm");
    assert_eq!(
        unnoticed == 0,
        !model.0.checksums().is_empty(),
        "only a checksum notices all damage"
    );

    wire.borrow_mut().odds = u64::MAX / 3;
    // Without a checksum, noise can spell a command that changes an address, until the power is cycled.
    if model.0.checksums().is_empty() {
        emulator.power_cycle();
    }
    for (address, driver, screen, text) in &mut displays {
        wire.borrow_mut().waited = Duration::ZERO;
        screen.invalidate();
        screen.flush(driver).unwrap();
        assert_eq!(emulator.display(*address).unwrap().rows()[0].trim_end(), text.trim_end());
    }
}

#[test]
fn sessions_survive_a_noisy_line() {
    soak("sc2004pro", 101, acknowledged);
}

#[test]
fn modbus_survives_a_noisy_line() {
    soak("sc1602mbs", 1, echoed);
}

#[test]
fn a_daisy_chain_survives_a_noisy_line() {
    soak("sc4dlitea", 31, |_, _| None);
}
