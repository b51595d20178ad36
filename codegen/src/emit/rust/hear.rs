//! How the driver recognises replies. Each has a function, so a program links only those it can get.

use proc_macro2::TokenStream;
use quote::quote;

use super::decode::{self, reader_name};
use super::spelling::{helper, member, number, variant};
use crate::model::{Message, Model, Piece, Role};

pub fn all(model: &Model) -> TokenStream {
    let hearers = model.replies.iter().map(|reply| hearer(model, reply));
    let write = model.commands.iter().find(|command| command.echoed > 0);
    let repetition = write.and_then(|write| repetition(model, write));
    quote!(#(#hearers)* #repetition)
}

/// A function that tries each reply that may come after `request`.
pub fn any_hearer(model: &Model, request: Option<&Message>) -> TokenStream {
    let (echoed, item_bits) = request.map_or((0, 0), |it| (it.echoed, it.item_bits));
    let mut attempts = Vec::new();
    for reply in model.awaited(request) {
        let (hear, bits) = (helper("hear", reply), number(item_bits));
        let attempt = match reply.role {
            Role::Answer if echoed > 0 => (quote!(self::repeats_request), None),
            Role::Answer if item_bits > 0 => (
                quote!(self::#hear),
                Some(quote!(&& rt::has_items(listener.request, listener.bytes, #bits))),
            ),
            _ => (quote!(self::#hear), None),
        };
        attempts.push(attempt);
    }
    attempts.dedup_by_key(|attempt| attempt.0.to_string());
    let (hearers, conditions): (Vec<_>, Vec<_>) = attempts.into_iter().unzip();
    match (&hearers[..], &conditions[..]) {
        ([], _) => quote!(|_| false),
        ([only], [None]) => quote!(#only),
        _ => quote!(|listener| #(#hearers(listener) #conditions)||*),
    }
}

/// The answers to Modbus's writes all have one shape, and repeat the start of their request.
fn repetition(model: &Model, write: &Message) -> Option<TokenStream> {
    let answer = &model.replies[*write.replies.first()?];
    let (form, mut steps, mut at) = (&answer.forms[0], Vec::new(), 0);
    for piece in &form.pieces {
        let (len, end) = (number(piece.len_bounds().1), number(write.echoed));
        steps.push(match piece {
            _ if at == 1 => quote!(input.literal(request.get(1..#end)?)?;),
            _ if (1..write.echoed).contains(&at) => quote!(),
            Piece::Word(_) | Piece::Length(_) => quote!(input.take(#len)?;),
            _ => decode::steps(answer, form, piece).0,
        });
        at += piece.len_bounds().1;
    }
    Some(quote! {
        fn repeats_request(listener: &mut rt::Listener) -> bool {
            listener.attempt_repetition(|input, request| {
                #(#steps)*
                Some(())
            })
        }
    })
}

fn hearer(model: &Model, reply: &Message) -> TokenStream {
    let role = match reply.role {
        Role::Error => quote!(Error),
        Role::Report => quote!(Report),
        _ => quote!(Answer),
    };
    let (function, reader) = (helper("hear", reply), reader_name(reply, 0));
    let attempt = quote!(listener.attempt(rt::Role::#role, #reader));
    let (mut bindings, mut notes) = (Vec::new(), Vec::new());
    if model.sender_field(reply).is_some() {
        bindings.push(quote!(address));
        notes.push(quote!(listener.sender = address.number() as u32;));
    }
    if reply.role == Role::Error {
        let member = reply.error_code().map(|code| member(&reply.fields[code.0]));
        let code = if member.is_some() { quote!(code.number() as u32) } else { quote!(0) };
        bindings
            .extend(member.map(|it| if it == "code" { quote!(code) } else { quote!(#it: code) }));
        let index = number(reply.index);
        notes.push(quote!(listener.refusal = rt::Refusal { reply: #index, code: #code };));
    }
    let name = variant(&reply.name);
    let pattern =
        if reply.fields.is_empty() { quote!(#name) } else { quote!(#name { #(#bindings,)* .. }) };
    let fits = match reply.role {
        Role::Error if model.modbus.is_some() => {
            quote!(rt::names_function(listener.request, listener.bytes))
        }
        _ => quote!(true),
    };
    let body = match notes[..] {
        [] => quote!(#attempt.is_some()),
        _ => quote! {
            let Some(Reply::#pattern) = #attempt else { return false };
            #(#notes)*
            #fits
        },
    };
    quote!(fn #function(listener: &mut rt::Listener) -> bool { #body })
}

pub fn explain(model: &Model) -> Option<TokenStream> {
    let errors = model.replies.iter().filter(|reply| reply.role == Role::Error);
    let mut errors: Vec<_> = errors.map(|reply| (number(reply.index), meaning(reply))).collect();
    let last = errors.pop()?.1;
    let (indices, others): (Vec<_>, Vec<_>) = errors.into_iter().unzip();
    let body = match others[..] {
        [] => last,
        _ => quote!(match refusal.reply { #(#indices => #others,)* _ => #last }),
    };
    let is_read = !indices.is_empty()
        || model
            .replies
            .iter()
            .any(|reply| reply.role == Role::Error && reply.error_code().is_some());
    let refusal = if is_read { quote!(refusal) } else { quote!(_) };
    Some(quote! {
        #[inline(always)]
        fn explain(&self, #refusal: rt::Refusal) -> (Option<i64>, &'static str) {
            #body
        }
    })
}

/// An error reply's code and its meaning.
fn meaning(reply: &Message) -> TokenStream {
    let name = &reply.name;
    let Some((field, meanings)) = reply.error_code() else { return quote!((None, #name)) };
    let numbers = reply.fields[field].ty.kind.numbers();
    let code = match numbers.as_ref().is_some_and(|int| int.min() < 0) {
        true => quote!(refusal.code as i32),
        false => quote!(refusal.code),
    };
    let possible = meanings.iter().filter(|each| numbers.iter().any(|int| int.contains(each.0)));
    let (codes, texts): (Vec<_>, Vec<_>) = possible.map(|each| (number(each.0), each.1)).unzip();
    match codes[..] {
        [] => quote!((Some(i64::from(#code)), #name)),
        _ => quote!((Some(i64::from(#code)), match #code { #(#codes => #texts,)* _ => #name })),
    }
}
