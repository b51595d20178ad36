use core::marker::PhantomData;

use crate::wire::{Flow, Framer, Reader, Verdict};
use crate::{DecodeError, Message};

/// Decodes a stream that arrives in chunks of any size, in `N` bytes of memory.
///
/// Every byte ends up in exactly one [`Event`], and how the stream was cut makes no difference.
/// Bad bytes are reported and decoding goes on.
///
/// ```
/// use lcdwire::sc2004pro::Command;
///
/// let mut decoder = Command::decoder();
/// let mut seen = Vec::new();
/// for mut chunk in [&[0xFE, 0x63, 0xFE][..], &[0x07]] {
///     while let Some(event) = decoder.read(&mut chunk) {
///         seen.push(event.message.ok());
///     }
/// }
/// assert_eq!(seen, [None, Some(Command::BacklightOff)]);
/// ```
#[derive(Clone, Debug)]
pub struct Decoder<M, const N: usize> {
    framer: Framer<[u8; N]>,
    request: Option<&'static str>,
    message: PhantomData<M>,
}

/// A stretch of a stream: one message, or bytes that are none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event<'a, M: Message> {
    /// How many bytes of the stream came before it.
    pub offset: u64,
    /// Its bytes.
    pub bytes: &'a [u8],
    /// The message, or what is wrong with the bytes.
    pub message: Result<M, DecodeError>,
    /// The address in the message's frame, if there is one.
    pub address: Option<M::Address>,
}

impl<M: Message, const N: usize> Decoder<M, N> {
    #[doc(hidden)]
    pub const fn new() -> Self {
        Self { framer: Framer::new([0; N]), request: None, message: PhantomData }
    }

    /// Tells a decoder of replies which command was sent last. Some replies are read only then.
    pub fn expect_reply_to(&mut self, command: &impl Message) {
        self.request = Some(command.name());
    }

    /// Takes bytes from the front of `input` until it has an event. `None` means it took them all.
    pub fn read(&mut self, input: &mut &[u8]) -> Option<Event<'_, M>> {
        self.next(input, Flow::Running)
    }

    /// Gives out bare text that is held back because more of it might follow.
    ///
    /// Call it until it returns `None` when the line goes quiet. A half-received message is kept.
    pub fn pause(&mut self) -> Option<Event<'_, M>> {
        self.next(&mut &[][..], Flow::Paused)
    }

    /// Gives out all that is held, reporting a half-received message as incomplete.
    ///
    /// Call it until it returns `None` when the stream ends, or when silence ends a frame.
    /// The decoder can be used again afterwards.
    pub fn finish(&mut self) -> Option<Event<'_, M>> {
        self.next(&mut &[][..], Flow::Ended)
    }

    fn next(&mut self, input: &mut &[u8], flow: Flow) -> Option<Event<'_, M>> {
        let request = self.request;
        let frame = self.framer.next(input, flow, |bytes, mode| {
            let result = M::read(Reader::new(bytes).in_mode(mode).after(request));
            (Verdict::of(&result), result)
        })?;
        Some(Event {
            offset: frame.offset,
            bytes: frame.bytes,
            message: frame.found.map(|decoded| decoded.message),
            address: frame.found.ok().and_then(|decoded| decoded.address),
        })
    }
}
