//! Modbus frames, beside modbus-core and rmodbus. A decoder's result is the register and its values.

use std::cell::RefCell;

use lcdwire::sc1602mbs::{Address, Command};
use modbus_core::rtu::{Header, RequestAdu, client, server};
use modbus_core::{Data, Request, RequestPdu};
use rmodbus::ModbusProto;
use rmodbus::client::ModbusRequest;
use rmodbus::server::ModbusFrame;

use crate::race::{Runner, TIMING, inputs, race};

struct Write {
    address: u8,
    register: u16,
    values: [u16; 16],
    /// What rmodbus writes to, kept so that it need not allocate.
    vector: RefCell<Vec<u8>>,
}

fn ours_06(write: &Write, buffer: &mut [u8; 256]) -> Option<usize> {
    let command = Command::write_register(write.register, write.values[0]);
    Some(command.encode(Address::new(write.address).ok()?, buffer).ok()?.len())
}

fn ours_16(write: &Write, buffer: &mut [u8; 256]) -> Option<usize> {
    let command =
        Command::write_registers(write.register, std::hint::black_box(&write.values)).ok()?;
    Some(command.encode(Address::new(write.address).ok()?, buffer).ok()?.len())
}

fn core_encode(write: &Write, request: Request, buffer: &mut [u8; 256]) -> Option<usize> {
    client::encode_request(
        RequestAdu { hdr: Header { slave: write.address }, pdu: RequestPdu(request) },
        buffer,
    )
    .ok()
}

fn rmodbus_encode(write: &Write, is_bulk: bool, buffer: &mut [u8; 256]) -> Option<usize> {
    let (mut request, mut vector) =
        (ModbusRequest::new(write.address, ModbusProto::Rtu), write.vector.borrow_mut());
    match is_bulk {
        true => request
            .generate_set_holdings_bulk(
                write.register,
                std::hint::black_box(&write.values),
                &mut *vector,
            )
            .ok()?,
        false => {
            request.generate_set_holding(write.register, write.values[0], &mut *vector).ok()?
        }
    }
    // Copying the frame out is not its work, so that is done only while results are compared.
    if buffer[255] != TIMING {
        buffer[..vector.len()].copy_from_slice(&vector);
    }
    Some(vector.len())
}

fn put(buffer: &mut [u8; 256], register: u16, values: impl Iterator<Item = u16>) -> Option<usize> {
    let sum = values.fold(0, u16::wrapping_add);
    buffer[..4].copy_from_slice([register.to_le_bytes(), sum.to_le_bytes()].as_flattened());
    Some(4)
}

fn ours_decode(frame: &Vec<u8>, buffer: &mut [u8; 256]) -> Option<usize> {
    match &Command::decode(frame).ok()?.message {
        Command::WriteRegister { register, value } => put(buffer, *register, [*value].into_iter()),
        Command::WriteRegisters { start, values } => put(buffer, *start, values.iter().copied()),
        Command::ShowUnsigned { row, value } => {
            put(buffer, 16 + u16::from(row.get()), [*value].into_iter())
        }
        Command::WriteText { text, .. } => put(buffer, 0, words(text.as_bytes())),
        _ => None,
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair))
}

fn core_decode(frame: &Vec<u8>, buffer: &mut [u8; 256]) -> Option<usize> {
    match server::decode_request(frame).ok()??.pdu.0 {
        Request::WriteSingleRegister(register, value) => put(buffer, register, [value].into_iter()),
        _ => None,
    }
}

fn rmodbus_decode(frame: &Vec<u8>, buffer: &mut [u8; 256]) -> Option<usize> {
    let mut response = Vec::new();
    let mut parsed = ModbusFrame::new(frame[0], frame, ModbusProto::Rtu, &mut response);
    parsed.parse().ok()?;
    let data = if parsed.count == 1 { 4 } else { 7 };
    put(buffer, parsed.reg, words(&frame[data..][..2 * usize::from(parsed.count)]))
}

pub fn run() {
    let writes = |register: fn(u32) -> u32, value: fn(u32) -> u32| {
        inputs(|below| Write {
            address: 1 + below(247) as u8,
            register: register(below(1000)) as u16,
            values: [0; 16].map(|_| value(below(65_536)) as u16),
            vector: RefCell::default(),
        })
    };
    let raw = writes(|random| 100 + random, |random| random);
    race(
        "Encode function 06",
        &raw,
        &[
            ("lcdwire", ours_06),
            ("modbus-core", |write, buffer| {
                core_encode(
                    write,
                    Request::WriteSingleRegister(write.register, write.values[0]),
                    buffer,
                )
            }),
            ("rmodbus", |write, buffer| rmodbus_encode(write, false, buffer)),
        ],
    );
    race(
        "Encode function 16",
        &raw,
        &[
            ("lcdwire", ours_16),
            ("modbus-core", |write, buffer| {
                let mut bytes = [0; 32];
                let data =
                    Data::from_words(std::hint::black_box(&write.values), &mut bytes).ok()?;
                core_encode(write, Request::WriteMultipleRegisters(write.register, data), buffer)
            }),
            ("rmodbus", |write, buffer| rmodbus_encode(write, true, buffer)),
        ],
    );

    let frames = |writes: &[Write], encode: Runner<Write>| -> Vec<Vec<u8>> {
        let buffer = &mut [0; 256];
        writes
            .iter()
            .filter_map(|write| encode(write, buffer).map(|len| buffer[..len].to_vec()))
            .collect()
    };
    let (numbers, texts) = (
        writes(|random| 16 + random % 2, |random| random),
        writes(|_| 0, |random| 0x2020 + (random & 0x3F3F)),
    );
    let [ours, core, rmodbus] = [
        ("lcdwire", ours_decode as Runner<Vec<u8>>),
        ("modbus-core", core_decode),
        ("rmodbus", rmodbus_decode),
    ];
    race("Decode function 06, raw", &frames(&raw, ours_06), &[ours, core, rmodbus]);
    race(
        "Decode function 06 as `show_unsigned`",
        &frames(&numbers, ours_06),
        &[ours, core, rmodbus],
    );
    race("Decode function 16, raw", &frames(&raw, ours_16), &[ours, rmodbus]);
    race("Decode function 16 as `write_text`", &frames(&texts, ours_16), &[ours, rmodbus]);
}
