//! pcap and pcapng files, with serial or TCP packets.

mod tcp;

use std::io::Read;
use std::time::Duration;

use etherparse::{EtherType, LaxSlicedPacket};
use lcdwire_codegen::model::{Model, Side};
use pcap_file::pcap::{PcapReader, PcapTsResolution};
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketOption;
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionOption;
use pcap_file::pcapng::{Block, PcapNgReader};

use super::timeline::{Stamp, Timeline};
use super::{CaptureError, Chunk, ChunkSink, count};
use crate::pcap::time_without_pauses;

const PCAPNG: [u8; 4] = [0x0A, 0x0D, 0x0D, 0x0A];

pub fn has_magic(head: &[u8]) -> bool {
    let Some(&magic) = head.first_chunk() else { return false };
    let is_pcap = |number| [0xA1B2_C3D4, 0xA1B2_3C4D].contains(&number);
    // pcapng's first four bytes are blank lines too, so its byte-order mark must follow.
    let is_pcapng = magic == PCAPNG
        && matches!(head.get(8..12), Some([0x1A, 0x2B, 0x3C, 0x4D] | [0x4D, 0x3C, 0x2B, 0x1A]));
    is_pcapng || is_pcap(u32::from_le_bytes(magic)) || is_pcap(u32::from_be_bytes(magic))
}

pub fn may_have_magic(head: &[u8]) -> bool {
    head.starts_with(&PCAPNG) && head.len() < 12
}

struct Packet<'a> {
    link_type: u32,
    data: &'a [u8],
    original_len: u32,
    side: Option<Side>,
    stamp: Option<Stamp>,
}

#[derive(Default)]
struct Packets {
    streams: tcp::Streams,
    timeline: Timeline,
    read: u64,
    skipped: u64,
}

fn damaged(error: impl std::fmt::Display) -> CaptureError {
    CaptureError::Unreadable(format!("the capture is damaged or cut short: {error}"))
}

/// Returns what was recognised.
pub fn read(
    head: &[u8],
    rest: impl Read,
    model: Option<&Model>,
    sink: ChunkSink,
) -> Result<String, CaptureError> {
    let mut packets = Packets::default();
    let is_pcapng = head.starts_with(&PCAPNG);
    if is_pcapng {
        read_pcapng(head.chain(rest), model, &mut |packet| packets.take(packet, sink))?;
    } else {
        read_pcap(head.chain(rest), &mut |packet| packets.take(packet, sink))?;
    }
    if packets.read == 0 && packets.skipped > 0 {
        return Err(CaptureError::Unreadable("no packet holds serial or TCP data".into()));
    }
    let kind =
        packets.streams.finish()?.map_or("serial data".into(), |server| format!("TCP to {server}"));
    let name = if is_pcapng { "pcapng" } else { "pcap" };
    Ok(format!(
        "a {name} file of {kind}: {} read, {} skipped",
        count(packets.read, "packet"),
        packets.skipped
    ))
}

type PacketSink<'a> = &'a mut dyn FnMut(Packet) -> Result<(), CaptureError>;

fn read_pcap(source: impl Read, sink: PacketSink) -> Result<(), CaptureError> {
    let mut reader = PcapReader::new(source).map_err(damaged)?;
    let header = reader.header();
    let resolution = match header.ts_resolution {
        PcapTsResolution::MicroSecond => Duration::from_micros(1),
        PcapTsResolution::NanoSecond => Duration::from_nanos(1),
    };
    while let Some(packet) = reader.next_raw_packet() {
        let packet = packet.map_err(damaged)?;
        let at = Duration::from_secs(packet.ts_sec.into()) + resolution * packet.ts_frac;
        sink(Packet {
            link_type: header.datalink.into(),
            data: &packet.data,
            original_len: packet.orig_len,
            side: None,
            stamp: Some(Stamp::elapsed(at, resolution)),
        })?;
    }
    Ok(())
}

fn read_pcapng(
    source: impl Read,
    model: Option<&Model>,
    sink: PacketSink,
) -> Result<(), CaptureError> {
    let mut reader = PcapNgReader::new(source).map_err(damaged)?;
    let mut offset = 0;
    while let Some(block) = reader.next_block() {
        let (block, state) = block.map_err(damaged)?;
        let (interface, data, original_len, at, options) = match &block {
            Block::EnhancedPacket(it) => (
                it.interface_id,
                &it.data[..],
                it.original_len,
                Some(it.timestamp),
                &it.options[..],
            ),
            Block::Packet(it) => {
                (it.interface_id.into(), &it.data[..], it.original_len, Some(it.timestamp), &[][..])
            }
            Block::SimplePacket(it) => {
                let data = it.data.get(..it.original_len as usize).unwrap_or(&it.data);
                (0, data, it.original_len, None, &[][..])
            }
            _ => continue,
        };
        let interface = (state.interfaces().get(interface as usize))
            .ok_or_else(|| damaged("a packet names no interface"))?;
        let side = options.iter().find_map(|option| match option {
            EnhancedPacketOption::Flags(flags) if flags & 3 == 1 => Some(Side::Device),
            EnhancedPacketOption::Flags(flags) if flags & 3 == 2 => Some(Side::Host),
            _ => None,
        });
        let is_ours = interface.options.iter().any(|option| {
            matches!(option, InterfaceDescriptionOption::IfName(name) if name.starts_with("lcdwire:"))
        });
        // For a recording with no times, `--pcap` writes those of a line with no pauses.
        let is_made_up = |at: &Duration| {
            is_ours
                && model.is_some_and(|model| {
                    at.as_micros() == time_without_pauses(model, offset).as_micros()
                })
        };
        let resolution = interface.ts_resolution().decode_timestamp(1);
        let stamp = at.filter(|at| !is_made_up(at)).map(|at| Stamp::elapsed(at, resolution));
        offset += data.len() as u64;
        sink(Packet { link_type: interface.linktype.into(), data, original_len, side, stamp })?;
    }
    Ok(())
}

/// The link types, as tcpdump.org numbers them.
mod link {
    pub const NULL: u32 = 0;
    pub const ETHERNET: u32 = 1;
    pub const RAW: u32 = 101;
    pub const LOOP: u32 = 108;
    pub const LINUX_SLL: u32 = 113;
    pub const USER0: u32 = 147;
    pub const USER15: u32 = 162;
    pub const IPV4: u32 = 228;
    pub const IPV6: u32 = 229;
    pub const RTAC_SERIAL: u32 = 250;
    pub const LINUX_SLL2: u32 = 276;
}

impl Packets {
    fn take(&mut self, packet: Packet, sink: ChunkSink) -> Result<(), CaptureError> {
        let number = self.read + self.skipped + 1;
        let refuse =
            |problem: &str| CaptureError::Unreadable(format!("packet {number}: {problem}"));
        let data = packet.data;
        let after_type = |place: usize, header: usize| {
            let ether_type = EtherType(u16::from_be_bytes(*data.get(place..)?.first_chunk()?));
            Some(LaxSlicedPacket::from_ether_type(ether_type, data.get(header..)?))
        };
        let ip = |header: usize| LaxSlicedPacket::from_ip(data.get(header..)?).ok();
        let tcp = |sliced: Option<_>| sliced.and_then(tcp::Segment::of);
        let (serial, segment) = match packet.link_type {
            link::USER0..=link::USER15 => (Some((data, packet.side)), None),
            // The ninth of the header's twelve bytes is the event.
            link::RTAC_SERIAL => match (data.get(8), data.get(12..)) {
                (Some(1 | 3), Some(bytes)) => (Some((bytes, Some(Side::Host))), None),
                (Some(2 | 4), Some(bytes)) => (Some((bytes, Some(Side::Device))), None),
                _ => (None, None),
            },
            link::ETHERNET => (None, tcp(after_type(12, 14))),
            link::LINUX_SLL => (None, tcp(after_type(14, 16))),
            link::LINUX_SLL2 => (None, tcp(after_type(0, 20))),
            link::NULL | link::LOOP => (None, tcp(ip(4))),
            link::RAW | link::IPV4 | link::IPV6 => (None, tcp(ip(0))),
            other => {
                return Err(refuse(&format!(
                    "link type {other} is neither serial (DLT_USER, RTAC) nor IP"
                )));
            }
        };
        let (side, bytes) = match (serial, segment) {
            (Some((bytes, side)), _) => (side, bytes.to_vec()),
            (_, Some(segment)) => {
                self.streams.take(&segment).map_err(|problem| refuse(&problem))?
            }
            _ => (None, Vec::new()),
        };
        if bytes.is_empty() {
            self.skipped += 1;
            return Ok(());
        }
        if packet.original_len as usize > data.len() {
            return Err(refuse(
                "only its start was captured; record it with a larger snapshot length",
            ));
        }
        self.read += 1;
        sink(Chunk {
            bytes: &bytes,
            side,
            time: packet.stamp.and_then(|stamp| self.timeline.time(stamp)),
        })
    }
}
