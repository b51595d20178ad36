//! A driver's calls. When one ends, the bus is free for another display.

use super::Bus;
use super::exchange::{Exchange, Step};
use crate::Error;
use crate::drive::peer::{Peer, Requests};
use crate::drive::protocol::{Protocol, Request};

/// Sends one request. If it is answered, `answer` is filled and cut to the answer's length.
pub async fn send<M: Protocol, B: Bus>(
    bus: &mut B,
    peer: &mut Peer<M>,
    request: &Request<'_, M>,
    answer: Option<&mut &mut [u8]>,
) -> Result<(), Error<B::Error>> {
    let Some(mut link) = bus.link() else { return Err(Error::Busy) };
    if request.disturbs {
        peer.picture = None;
    }
    let mut exchange = Exchange::new(&mut link, peer);
    let mut outcome = exchange.open().await;
    if outcome.is_ok() {
        outcome = exchange.run(Step::Command(request), answer).await;
    }
    exchange.finish(outcome).await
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
            outcome = exchange.run(Step::Command(&request), None).await;
        }
    }
    exchange.finish(outcome).await?;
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
