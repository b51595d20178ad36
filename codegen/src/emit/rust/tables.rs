//! Character sets and CRCs.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::spelling::{byte_slice, hex, ident, number};
use crate::model::{Charset, Checksum, Crc, Model};

pub fn all(model: &Model) -> TokenStream {
    let charsets = model.charsets.iter().map(|charset| {
        let name = charset_name(charset);
        let runs = charset.runs().into_iter().map(|run| {
            let (first, last, byte) = (character(run.first), character(run.last), hex(run.byte));
            quote!((#first, #last, #byte))
        });
        let escapes = charset.escapes().map(|(escaped, bytes)| {
            let (escaped, bytes) = (character(*escaped), byte_slice(bytes));
            quote!((#escaped, #bytes))
        });
        quote!(const #name: rt::Charset = rt::Charset::new(&[#(#runs),*], &[#(#escapes),*]);)
    });
    let crcs = model.checksums().into_iter().filter_map(|checksum| {
        if let Checksum::Crc(parameters) = checksum { Some(crc(parameters)) } else { None }
    });
    quote!(#(#charsets)* #(#crcs)*)
}

/// Letters and digits stay readable; the rest might be invisible, or steer an editor.
fn character(character: char) -> TokenStream {
    if character.is_ascii() || character.is_alphanumeric() {
        return quote!(#character);
    }
    format!("'{}'", character.escape_unicode()).parse().unwrap_or_default()
}

pub fn charset_name(charset: &Charset) -> Ident {
    ident(&format!("CHARSET_{}", charset.name.to_uppercase()))
}

/// A reference to something that computes `checksum`.
pub fn checksum(checksum: &Checksum) -> TokenStream {
    match checksum {
        Checksum::Sum { negate: false, .. } => quote!(&rt::ByteSum),
        Checksum::Sum { negate: true, .. } => quote!(&rt::NegatedSum),
        Checksum::Xor => quote!(&rt::Xor),
        Checksum::Crc(crc) => {
            let name = ident(&crc.constant_name());
            quote!(#name)
        }
    }
}

fn crc(crc: &Crc) -> TokenStream {
    let (name, width, reflect) = (ident(&crc.constant_name()), number(crc.width), crc.reflect);
    let (poly, init, xor_out) = (hex(crc.poly), hex(crc.init), hex(crc.xor_out));
    quote!(const #name: &rt::Crc = &rt::Crc::new(#width, #poly, #init, #reflect, #xor_out);)
}
