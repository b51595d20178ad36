//! CRCs of up to 32 bits.
//!
//! The `crc` crate would do, but its table modes keep a panic branch, and go byte by byte through
//! anything shorter than 16 bytes, which most frames are.

use super::Checksum;

/// Microcontrollers get no table at all; 64-bit hosts spend 16 KiB on speed.
const TABLES: usize = if super::FAVOURS_SPEED { 16 } else { 0 };

/// The register is kept with the byte that meets the data lowest, so both bit orders run alike.
pub struct Crc {
    width: u32,
    poly: u32,
    init: u32,
    reflect: bool,
    xor_out: u32,
    /// `tables[n][byte]` is the register after `byte` and then `n` zeros.
    tables: [[u32; 256]; TABLES],
}

impl Crc {
    /// The parameters are those of the CRC catalogue.
    pub const fn new(width: u32, poly: u32, init: u32, reflect: bool, xor_out: u32) -> Self {
        let (poly, init) = (poly << (32 - width), init << (32 - width));
        let (poly, init) = if reflect {
            (poly.reverse_bits(), init.reverse_bits())
        } else {
            (poly, init.swap_bytes())
        };
        let mut crc = Self { width, poly, init, reflect, xor_out, tables: [[0; 256]; TABLES] };
        let mut index = 0;
        while index != 256 * TABLES {
            let (zeros, byte) = (index / 256, index % 256);
            crc.tables[zeros][byte] =
                crc.shift_byte(if zeros == 0 { byte as u32 } else { crc.tables[zeros - 1][byte] });
            index += 1;
        }
        crc
    }

    #[inline(always)]
    const fn shift_byte(&self, register: u32) -> u32 {
        let mut register = if self.reflect { register } else { register.swap_bytes() };
        let mut bit = 0;
        while bit < 8 {
            let (shifted, carry) = if self.reflect {
                (register >> 1, register & 1)
            } else {
                (register << 1, register >> 31)
            };
            register = shifted ^ if carry == 0 { 0 } else { self.poly };
            bit += 1;
        }
        if self.reflect { register } else { register.swap_bytes() }
    }

    /// Takes in `N` bytes at once, with look-ups that don't wait for each other.
    #[inline(always)]
    fn update_by_chunks<const N: usize>(&self, mut register: u32, bytes: &mut &[u8]) -> u32 {
        while let Some((chunk, rest)) = bytes.split_first_chunk::<N>() {
            let mut sum = 0;
            for (&byte, table) in chunk.iter().zip(self.tables.iter().take(N).rev()) {
                sum ^= table[usize::from(byte ^ register as u8)];
                register >>= 8;
            }
            (register, *bytes) = (register ^ sum, rest);
        }
        register
    }
}

impl Checksum for Crc {
    #[cfg_attr(all(target_pointer_width = "64", not(feature = "small")), inline(always))]
    #[cfg_attr(any(not(target_pointer_width = "64"), feature = "small"), inline(never))]
    fn of(&self, mut bytes: &[u8]) -> u32 {
        let mut register = self.init;
        if !self.tables.is_empty() {
            register = self.update_by_chunks::<16>(register, &mut bytes);
            register = self.update_by_chunks::<6>(register, &mut bytes);
            register = self.update_by_chunks::<1>(register, &mut bytes);
        }
        for &byte in bytes {
            register = self.shift_byte(register ^ u32::from(byte));
        }
        self.xor_out
            ^ if self.reflect {
                register
            } else {
                register.swap_bytes().wrapping_shr(32 - self.width)
            }
    }
}

#[test]
fn both_bit_orders_give_the_catalogues_check_values() {
    for (crc, check) in [
        (Crc::new(8, 0x07, 0, false, 0), 0xF4),
        (Crc::new(16, 0x8005, 0xFFFF, true, 0), 0x4B37),
        (Crc::new(24, 0x86_4CFB, 0xB7_04CE, false, 0), 0x21_CF02),
        (Crc::new(32, 0x04C1_1DB7, u32::MAX, true, u32::MAX), 0xCBF4_3926),
    ] {
        assert_eq!(crc.of(b"123456789"), check);
    }
}
