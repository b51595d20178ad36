//! The font's tables and the icons, for the runtime crate.

use quote::quote;

use super::spelling::{doc, hex, number, render, variant};
use crate::Error;
use crate::font::{FONT, LONGEST_PLAIN};

/// Each table is sorted by its keys, which are 16-bit code points.
pub fn font_tables() -> Result<String, Error> {
    let code = |character: char| hex(u32::from(character));
    let glyphs = FONT.glyphs.iter().map(|(&character, rows)| {
        let column = |x: u8| hex(rows.iter().fold(0, |bits, row| bits << 1 | row >> (4 - x) & 1));
        let (character, columns) = (code(character), (0..5).map(column));
        quote!((#character, [#(#columns),*]))
    });
    let look_alikes = FONT.look_alikes.iter().map(|(&source, &target)| {
        let (source, target) = (code(source), code(target));
        quote!((#source, #target))
    });
    let composed = FONT.composed.iter().map(|(&(base, mark), &whole)| {
        let [base, mark, whole] = [base, mark, whole].map(code);
        quote!(((#base, #mark), #whole))
    });
    let plain = FONT.plain.iter().map(|(&character, ascii)| {
        let padded =
            proc_macro2::Literal::byte_string(format!("{ascii:\0<LONGEST_PLAIN$}").as_bytes());
        let character = code(character);
        quote!((#character, *#padded))
    });
    let docs = FONT.icons.iter().map(|icon| doc(&[icon.1.into()]));
    let names: Vec<_> = FONT.icons.iter().map(|icon| variant(icon.0)).collect();
    let (characters, longest) = (FONT.icons.iter().map(|icon| icon.1), number(LONGEST_PLAIN));
    let keys = FONT.icons.iter().map(|icon| icon.0);
    render(quote! {
        /// Five columns, left first, with the top pixel in the high bit.
        static GLYPHS: &[(u16, [u8; 5])] = &[#(#glyphs),*];
        static LOOK_ALIKES: &[(u16, u16)] = &[#(#look_alikes),*];
        static COMPOSED: &[((u16, u16), u16)] = &[#(#composed),*];
        /// ASCII, padded with zeros.
        static PLAIN: &[(u16, [u8; #longest])] = &[#(#plain),*];

        /// A symbol that takes one cell.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Icon {
            #(#docs #names,)*
        }

        impl Icon {
            /// Each icon, with the name that other languages and the command line give it.
            #[doc(hidden)]
            pub const ALL: &[(&str, Self)] = &[#((#keys, Self::#names)),*];
        }

        impl From<Icon> for char {
            fn from(icon: Icon) -> Self {
                match icon {
                    #(Icon::#names => #characters,)*
                }
            }
        }
    })
}
