use crate::{FieldError, Problem};

/// A picture of five by eight pixels, which takes one cell.
///
/// ```
/// use lcdwire::Glyph;
///
/// let drop = Glyph::from_art("..#.. ..#.. .###. ##### ##### .###.")?;
/// assert_eq!(drop, Glyph::new([4, 4, 14, 31, 31, 14, 0, 0])?);
/// # Ok::<(), lcdwire::FieldError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Glyph(pub(super) [u8; 8]);

impl Glyph {
    /// The rows come top first. Each has five pixels in its low bits, the leftmost highest.
    pub const fn new(rows: [u8; 8]) -> Result<Self, FieldError> {
        let mut rest = rows.as_slice();
        while let [row, later @ ..] = rest {
            if *row > 31 {
                return Err(FieldError::new("rows", Problem::OutOfRange(*row as i64), "0 to 31"));
            }
            rest = later;
        }
        Ok(Self(rows))
    }

    /// Takes up to eight rows of five pixels, with white space, `/` or `,` between the rows.
    ///
    /// `#` is a lit pixel and `.` a dark one. Rows that are left out at the bottom are dark.
    pub const fn from_art(art: &str) -> Result<Self, FieldError> {
        const RULE: &str = "must be one to eight rows of five pixels, each `#` or `.`";
        let (mut rows, mut row, mut width, mut rest) = ([0; 8], 0, 0, art.as_bytes());
        while let [byte, later @ ..] = rest {
            match *byte {
                b'#' | b'.' if row < rows.len() && width < 5 => {
                    rows[row] = rows[row] << 1 | (*byte == b'#') as u8;
                    width += 1;
                }
                b' ' | b'\t' | b'\r' | b'\n' | b'/' | b',' if width == 5 => {
                    (row, width) = (row + 1, 0);
                }
                b' ' | b'\t' | b'\r' | b'\n' | b'/' | b',' if width == 0 => {}
                _ => return Err(FieldError::new("art", Problem::Conflict, RULE)),
            }
            rest = later;
        }
        match (row, width) {
            (_, 5) | (1.., 0) => Ok(Self(rows)),
            _ => Err(FieldError::new("art", Problem::Conflict, RULE)),
        }
    }

    /// The rows, as [`new`](Self::new) takes them.
    pub const fn rows(self) -> [u8; 8] {
        self.0
    }

    /// Has `pixels` in each row whose bit is set in `rows`. Bit 0 is the bottom row.
    pub(super) fn stripes(rows: u8, pixels: u8) -> Self {
        Self(core::array::from_fn(|row| if rows << row & 0x80 == 0 { 0 } else { pixels }))
    }
}
