//! Recognises Modbus TCP, and hands each frame on as the RTU frame that a gateway would send.

use lcdwire_codegen::model::{Checksum, Side};

use super::{CaptureError, Chunk, ChunkSink, Time};

/// The transaction, the protocol and the length.
const HEADER: usize = 6;

/// The length of the frame that starts `bytes`, if its header is whole and sound.
fn frame_len(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [_, _, 0, 0, 0, len @ 2..=254, ..] => Some(HEADER + usize::from(*len)),
        _ => None,
    }
}

pub fn is_whole_frames(mut bytes: &[u8]) -> bool {
    while let Some(rest) = frame_len(bytes).and_then(|len| bytes.get(len..)) {
        bytes = rest;
    }
    bytes.is_empty()
}

/// Whether a request or a reply is as long as its function says.
fn fits_function(pdu: &[u8]) -> bool {
    match pdu {
        [0x81..=0xFF, _]
        | [1..=6 | 8 | 15 | 16, _, _, _, _]
        | [7 | 11 | 12 | 17]
        | [43, 14, ..] => true,
        [1..=4, count, data @ ..] | [15 | 16, _, _, _, _, count, data @ ..] => {
            data.len() == usize::from(*count)
        }
        _ => false,
    }
}

pub struct Gateway {
    crc: Option<Checksum>,
    is_tcp: Option<bool>,
    /// The first chunks, until they show which framing they have.
    held: Vec<(Vec<u8>, Option<Side>, Option<Time>)>,
    /// The start of a frame from the display, and from anyone else.
    partial: [(Vec<u8>, Option<Side>); 2],
}

impl Gateway {
    pub fn new(may_be_tcp: bool) -> Self {
        Self {
            crc: may_be_tcp.then(|| Checksum::named("CRC-16/MODBUS")).flatten(),
            is_tcp: (!may_be_tcp).then_some(false),
            held: Vec::new(),
            partial: Default::default(),
        }
    }

    fn crc(&self, bytes: &[u8]) -> u16 {
        self.crc.as_ref().map_or(u16::MAX, |crc| crc.compute(bytes) as u16)
    }

    /// `None` while more bytes are needed.
    fn starts_tcp(&self, head: &[u8]) -> Option<bool> {
        if head.iter().take(5).skip(2).any(|&byte| byte != 0) {
            return Some(false);
        }
        // An RTU request for register 0 has the same zeros.
        let is_rtu = |len: usize| head.get(..len).is_some_and(|frame| self.crc(frame) == 0);
        let byte_count = usize::from(*head.get(HEADER)?);
        match frame_len(head) {
            Some(len) if !is_rtu(8) && !is_rtu(9 + byte_count) => {
                Some(fits_function(head.get(HEADER + 1..len)?))
            }
            _ => Some(false),
        }
    }

    pub fn take(&mut self, chunk: Chunk, sink: ChunkSink) -> Result<(), CaptureError> {
        match self.is_tcp {
            Some(false) => sink(chunk),
            Some(true) => self.convert(chunk, sink),
            None if chunk.bytes.is_empty() => Ok(()),
            None => {
                self.held.push((chunk.bytes.into(), chunk.side, chunk.time));
                let head: Vec<u8> = self.held.iter().flat_map(|held| &held.0).copied().collect();
                self.starts_tcp(&head).map_or(Ok(()), |is_tcp| self.decide(is_tcp, sink))
            }
        }
    }

    fn decide(&mut self, is_tcp: bool, sink: ChunkSink) -> Result<(), CaptureError> {
        self.is_tcp = Some(is_tcp);
        std::mem::take(&mut self.held).into_iter().try_for_each(|(bytes, side, time)| {
            self.take(Chunk { bytes: &bytes, side, time }, sink)
        })
    }

    fn convert(&mut self, chunk: Chunk, sink: ChunkSink) -> Result<(), CaptureError> {
        let place = usize::from(chunk.side == Some(Side::Device));
        let all = [&self.partial[place].0, chunk.bytes].concat();
        let mut rest = &all[..];
        while rest.len() >= HEADER {
            let len = frame_len(rest).ok_or_else(|| {
                CaptureError::Unreadable(format!(
                    "it starts as Modbus TCP, but {} is no frame's header",
                    lcdwire_codegen::words::hex(&rest[..HEADER])
                ))
            })?;
            let Some(body) = rest.get(HEADER..len) else { break };
            sink(Chunk { bytes: &[body, &self.crc(body).to_le_bytes()].concat(), ..chunk })?;
            rest = &rest[len..];
        }
        self.partial[place] = (rest.into(), chunk.side);
        Ok(())
    }

    /// Whether the recording was Modbus TCP.
    pub fn finish(mut self, sink: ChunkSink) -> Result<bool, CaptureError> {
        if self.is_tcp.is_none() {
            self.decide(false, sink)?;
        }
        // A frame that was cut short gets no checksum, so that it is reported.
        for (bytes, side) in self.partial.iter().filter(|partial| !partial.0.is_empty()) {
            sink(Chunk { bytes, side: *side, time: None })?;
        }
        Ok(self.is_tcp == Some(true))
    }
}
