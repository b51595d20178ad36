pub trait Checksum {
    /// It may have bits beyond those that are sent.
    fn of(&self, bytes: &[u8]) -> u32;
}

pub struct ByteSum;
pub struct NegatedSum;
pub struct Xor;

impl Checksum for ByteSum {
    #[inline]
    fn of(&self, bytes: &[u8]) -> u32 {
        bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
    }
}

impl Checksum for NegatedSum {
    #[inline]
    fn of(&self, bytes: &[u8]) -> u32 {
        ByteSum.of(bytes).wrapping_neg()
    }
}

impl Checksum for Xor {
    #[inline]
    fn of(&self, bytes: &[u8]) -> u32 {
        bytes.iter().fold(0, |sum, byte| sum ^ byte).into()
    }
}
