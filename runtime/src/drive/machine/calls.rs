//! A driver's calls. When one ends, the bus is free for another display.

use super::Bus;
use super::exchange::Exchange;
use crate::Error;
use crate::drive::peer::{Peer, Requests};
use crate::drive::protocol::{Protocol, Request};

/// Sends one request. Its answer is copied to `answer`, as far as that has room.
///
/// Returns the answer's length, which is 0 if there is none.
pub async fn send<M: Protocol, B: Bus>(
    bus: &mut B,
    peer: &mut Peer<M>,
    request: &Request<'_, M::Replies>,
    answer: &mut [u8],
) -> Result<usize, Error<B::Error>> {
    let Some(mut link) = bus.link() else { return Err(Error::Busy) };
    let mut exchange = Exchange::new(&mut link, peer);
    let mut outcome = exchange.open().await;
    if outcome.is_ok() {
        outcome = exchange.request(request, answer).await;
    }
    let len = exchange.answer_len;
    exchange.finish(outcome, len).await
}

/// Sends requests in as few sessions as the display's buffer allows.
pub async fn send_all<M: Protocol, B: Bus>(
    bus: &mut B,
    peer: &mut Peer<M>,
    requests: &mut impl Requests<M>,
) -> Result<(), Error<B::Error>> {
    let Some(mut link) = bus.link() else { return Err(Error::Busy) };
    let mut exchange = Exchange::new(&mut link, peer);
    let mut outcome = exchange.open().await;
    while outcome.is_ok()
        && let Some(request) = requests.next(exchange.peer())
    {
        outcome = exchange.make_room(request.frame.len()).await;
        if outcome.is_ok() {
            outcome = exchange.request(&request, &mut []).await;
        }
    }
    exchange.finish(outcome, ()).await?;
    Ok(requests.finish()?)
}

pub async fn poll<M: Protocol, B: Bus>(
    bus: &mut B,
    peer: &mut Peer<M>,
) -> Result<Option<M::Reply>, Error<B::Error>> {
    let Some(mut link) = bus.link() else { return Err(Error::Busy) };
    let received = Exchange::new(&mut link, peer).receive_reports().await;
    match peer.inbox.take_report() {
        None if core::mem::take(&mut peer.inbox.reports_lost) => Err(Error::ReportsLost),
        None => received.map(|()| None),
        report => Ok(report),
    }
}
