//! `encode`: one arm for each layout.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::spelling::{
    byte_slice, codec, is_checked, local, number, plus, table, times, variant_with_locals,
};
use super::tables;
use crate::model::{Field, Form, Limit, Mapping, Message, Model, Piece, Side, Word};

/// What a field is called where an expression is used.
pub type Naming = fn(&Field) -> Ident;

pub fn method(model: &Model, side: Side) -> TokenStream {
    let messages = model.messages(side);
    let arms = messages
        .iter()
        .flat_map(|message| message.forms.iter().map(move |form| arm(message, form)));
    let address = model.is_addressed(side).then(|| quote!(address: Address,));
    let buffer = if messages.is_empty() { quote!(_buffer) } else { quote!(buffer) };
    quote! {
        /// Writes the whole frame to the start of `buffer`, and returns that part.
        #[inline(always)]
        pub fn encode<'b>(&self, #address #buffer: &'b mut [u8]) -> Result<&'b [u8], EncodeError> {
            match *self {
                #(#arms)*
            }
        }
    }
}

fn arm(message: &Message, form: &Form) -> TokenStream {
    let pattern = variant_with_locals(message, true);
    let guard = form.when.map(|(field, wanted)| {
        let (size, wanted) = (size(message, field, 1, local), number(wanted));
        quote!(if #size == #wanted)
    });
    let limit = limit(message, local, quote!(.into()));
    let varying = form
        .sequences()
        .filter(|sequence| sequence.min != sequence.max)
        .map(|sequence| size(message, sequence.field, 1, local));
    let fixed = Some(form.fixed_len()).filter(|&len| len > 0).map(number).map(|len| quote!(#len));
    let len = fixed.into_iter().chain(varying);
    let steps = form.pieces.iter().map(|piece| step(message, piece));
    quote! {
        Self::#pattern #guard => {
            #limit
            let mut out = rt::Writer::new(buffer, #(#len)+*)?;
            #(#steps;)*
            Ok(out.finish())
        }
    }
}

fn step(message: &Message, piece: &Piece) -> TokenStream {
    let put = |how, number: TokenStream| {
        let how = codec(how);
        quote!(out.number(#how, #number))
    };
    match piece {
        Piece::Literal(bytes) => {
            let bytes = byte_slice(bytes);
            quote!(out.bytes(#bytes))
        }
        Piece::Address(how) => put(how, quote!(address.number())),
        Piece::Word(word) => put(&word.codec, sum(message, word)),
        Piece::Length(length) => put(
            &length.codec,
            plus(widened(size(message, length.field, length.unit, local)), length.plus),
        ),
        Piece::Sequence(sequence) => {
            let name = local(&message.fields[sequence.field]);
            sequence.item.as_ref().map(codec).map_or(
                quote!(out.bytes(#name.as_bytes())),
                |item| quote!(out.list(#item, #name.as_slice())),
            )
        }
        Piece::Checksum { checksum, codec: how, skip } => {
            let (how, checksum, skip) = (codec(how), tables::checksum(checksum), number(*skip));
            quote!(out.checksum(#how, #checksum, #skip))
        }
    }
}

fn sum(message: &Message, word: &Word) -> TokenStream {
    let terms = word.terms.iter().map(|term| {
        let name = local(&message.fields[term.field]);
        match &term.mapping {
            Mapping::Linear { scale, divisor: 1 } => times(quote!(#name.number()), *scale),
            Mapping::Linear { scale, divisor } => {
                let divisor = number(*divisor);
                times(quote!(#name.number() / #divisor), *scale)
            }
            Mapping::Table(entries) => {
                let entries = table(entries);
                quote!(rt::code_for(#name.number(), #entries))
            }
        }
    });
    plus(quote!(#(#terms)+*), word.base)
}

/// The size of a text or list field, as a count of `unit` bytes.
fn size(message: &Message, field: usize, unit: usize, naming: Naming) -> TokenStream {
    let name = naming(&message.fields[field]);
    let (count, each) = match message.forms[0].sequence(field).and_then(|sequence| sequence.item) {
        Some(item) => (quote!(#name.as_slice().len()), item.size),
        None => (quote!(#name.as_bytes().len()), 1),
    };
    if each % unit == 0 {
        return times(count, (each / unit) as i64);
    }
    let (bytes, unit) = (times(count, each as i64), number(unit));
    quote!(#bytes / #unit)
}

fn widened(size: TokenStream) -> TokenStream {
    match syn::parse2(size.clone()) {
        Ok(syn::Expr::Binary(_)) => quote!((#size) as i64),
        _ => quote!(#size as i64),
    }
}

/// Returns early if the message breaks its limit. `convert` is applied to the `FieldError`.
pub fn limit(message: &Message, naming: Naming, convert: TokenStream) -> Option<TokenStream> {
    let limit = message.limit.as_ref()?;
    let (holds, field, reason) =
        (within(message, limit, naming), &message.fields[limit.field].name, &limit.reason);
    Some(quote! {
        if !#holds {
            return Err(FieldError::new(#field, Problem::Conflict, #reason) #convert);
        }
    })
}

/// Whether the limit holds, as a `const` expression.
pub fn within(message: &Message, limit: &Limit, naming: Naming) -> TokenStream {
    let values = limit.factors.iter().map(|&(field, factor)| {
        let field = &message.fields[field];
        let name = naming(field);
        let value =
            if is_checked(&field.ty) { quote!(#name.get() as i64) } else { quote!(#name as i64) };
        let value = times(value, factor.abs());
        if factor < 0 { quote!(- #value) } else { quote!(+ #value) }
    });
    let (size, min, max) = (
        times(widened(size(message, limit.field, 1, naming)), limit.size_factor),
        number(limit.min),
        number(limit.max),
    );
    quote!(rt::is_within(#size #(#values)*, #min, #max))
}
