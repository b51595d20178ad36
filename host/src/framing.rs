//! Joins the interpreter's decoder to the runtime's framer.

pub use lcdwire::__private::Flow;
use lcdwire::__private::{Mode, Verdict};
use lcdwire_codegen::interpret::{self, Decoded, Failure};
use lcdwire_codegen::model::{Message, Model};

pub type Outcome<'m> = Result<Decoded<'m>, Failure<'m>>;

/// Decodes for a framer.
#[inline]
pub fn decode_frame<'m>(
    model: &Model,
    candidates: impl IntoIterator<Item = &'m Message>,
    bytes: &[u8],
    mode: Mode,
) -> Outcome<'m> {
    interpret::decode(
        model,
        candidates,
        bytes,
        interpret::Mode { text_may_continue: mode.text_may_continue, anchored: mode.anchored },
    )
}

#[inline]
pub fn verdict(outcome: &Outcome) -> Verdict {
    match *outcome {
        Ok(Decoded { len, .. }) => Verdict::Valid(len),
        Err(Failure::Incomplete) => Verdict::Incomplete,
        Err(Failure::Unknown { len }) => Verdict::Unknown(len),
        Err(Failure::Checksum { len }) => Verdict::Checksum(len),
        Err(Failure::Value { len, .. }) => Verdict::Value(len),
    }
}
