//! Taking connections, for both kinds of TCP port.

use std::net::{TcpListener, TcpStream};

/// Any more are disconnected at once.
pub const MOST_CLIENTS: usize = 64;

/// An error here is one connection's own, and those behind it are taken next time.
pub fn accept(listener: &TcpListener) -> Option<TcpStream> {
    let (stream, _) = listener.accept().ok()?;
    stream.set_nonblocking(true).and_then(|()| stream.set_nodelay(true)).ok()?;
    Some(stream)
}
