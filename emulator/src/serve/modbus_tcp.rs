//! A Modbus TCP gateway in front of the displays. It takes one request at a time.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use lcdwire_codegen::words::hex;
use rustix::fd::AsFd;

use super::listener::{MOST_CLIENTS, accept};
use super::{Port, Sender, read_available, wait_for};
use crate::bus::modbus_crc;

pub const SCHEME: &str = "modbus-tcp://";
/// The transaction number, the protocol and the length. The unit after them counts as the body.
const HEADER: usize = 6;
const BROADCAST: u8 = 0;
const TARGET_FAILED_TO_RESPOND: u8 = 0x0B;

pub struct ModbusTcp {
    listener: TcpListener,
    address: SocketAddr,
    /// In the order of their turns.
    clients: VecDeque<Client>,
    /// The request that the last read found. It is the last client's.
    serving: Option<Vec<u8>>,
}

struct Client {
    stream: TcpStream,
    unread: Vec<u8>,
    is_open: bool,
}

enum Packet {
    Whole(usize),
    Partial,
    BadHeader,
}

impl Client {
    fn next_packet(&self) -> Packet {
        match self.unread[..] {
            [_, _, 0, 0, 0, len @ 2..=254, ref rest @ ..] => match usize::from(len) {
                len if len <= rest.len() => Packet::Whole(HEADER + len),
                _ => Packet::Partial,
            },
            _ if self.unread.len() < HEADER => Packet::Partial,
            _ => Packet::BadHeader,
        }
    }
}

impl ModbusTcp {
    pub fn new(listener: TcpListener, address: SocketAddr) -> Self {
        Self { listener, address, clients: VecDeque::new(), serving: None }
    }
}

impl Port for ModbusTcp {
    fn name(&self) -> String {
        format!("{SCHEME}{}", self.address)
    }

    fn wait(&self, time: Duration) -> io::Result<()> {
        if self.clients.iter().any(|client| !matches!(client.next_packet(), Packet::Partial)) {
            return Ok(());
        }
        let clients = self.clients.iter().map(|client| client.stream.as_fd());
        wait_for(&clients.chain([self.listener.as_fd()]).collect::<Vec<_>>(), time)
    }

    fn read(&mut self, input: &mut Vec<u8>) -> io::Result<Sender> {
        let mut sender = Sender { is_gateway: true, ..Sender::default() };
        if let Some(stream) = accept(&self.listener).filter(|_| self.clients.len() < MOST_CLIENTS) {
            self.clients.push_back(Client { stream, unread: Vec::new(), is_open: true });
        }
        for _ in 0..self.clients.len() {
            let Some(mut client) = self.clients.pop_front() else { break };
            if matches!(client.next_packet(), Packet::Partial) {
                client.is_open =
                    read_available(&client.stream, &mut client.unread).unwrap_or(false);
            }
            let why = match client.next_packet() {
                Packet::Whole(len) => {
                    let request: Vec<u8> = client.unread.drain(..len).collect();
                    input.extend(&request[HEADER..]);
                    input.extend(modbus_crc(&request[HEADER..]).to_le_bytes());
                    self.serving = Some(request);
                    self.clients.push_back(client);
                    break;
                }
                Packet::Partial if client.is_open => {
                    self.clients.push_back(client);
                    continue;
                }
                Packet::Partial if client.unread.is_empty() => continue,
                Packet::Partial => "the Modbus TCP request is incomplete",
                Packet::BadHeader => "this is no Modbus TCP header, so its client is disconnected",
            };
            let start = &client.unread[..client.unread.len().min(HEADER)];
            sender.fault = Some(format!("{}: {why}", hex(start)));
            break;
        }
        Ok(sender)
    }

    fn write(&mut self, frame: &[u8]) {
        // Modbus TCP has no place for a frame that answers no request.
        let Some((request, client)) = self.serving.take().zip(self.clients.back_mut()) else {
            return;
        };
        let (unit, function) = (request[HEADER], request[HEADER + 1]);
        let body = match frame.split_last_chunk::<2>() {
            Some((body, _crc)) => body,
            None if unit == BROADCAST => return,
            None => &[unit, function | 0x80, TARGET_FAILED_TO_RESPOND],
        };
        let packet = [&request[..4], &(body.len() as u16).to_be_bytes(), body].concat();
        // After part of a packet, the client could not find the start of the next.
        if client.stream.write_all(&packet).is_err() {
            let _ = client.stream.shutdown(std::net::Shutdown::Write);
        }
    }
}
