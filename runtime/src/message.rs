use core::fmt::Debug;

use crate::wire::{Number, Reader};
use crate::{DecodeError, EncodeError};

/// A model's `Command` or `Reply`. Only generated code implements it.
pub trait Message: Layout + Copy + Debug + PartialEq {
    /// The model's `Address` if its frames carry one, and otherwise a type with no values.
    type Address: Number + Copy + Debug + PartialEq;
}

/// The part of [`Message`] that is not a stable interface.
#[doc(hidden)]
pub trait Layout: Sized {
    fn name(&self) -> &'static str;

    fn read(input: Reader) -> Result<Decoded<Self>, DecodeError>
    where
        Self: Message;

    /// A missing address is the factory's.
    fn write<'b>(
        &self,
        address: Option<Self::Address>,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], EncodeError>
    where
        Self: Message;
}

/// A message found at the start of some bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoded<M: Message> {
    /// The message.
    pub message: M,
    /// The address in its frame, if there is one.
    pub address: Option<M::Address>,
    /// How many bytes it took.
    pub len: usize,
}
