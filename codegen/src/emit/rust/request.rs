//! For each command, the functions that make a request of it for the driver.

use proc_macro2::TokenStream;
use quote::quote;

use super::encode::writer_verb;
use super::hear::any_hearer;
use super::spelling::{
    buffer_lifetime, helper, helper_path, is_checked, is_fallible, local, number, parameters,
    type_name, wire_parameters,
};
use crate::model::{Kind, Message, Model};

/// The function that takes a command's fields as the user gives them.
pub fn entry(command: &Message) -> TokenStream {
    helper_path(if is_fallible(command) { "prepare" } else { "request" }, command)
}

pub fn functions(model: &Model, command: &Message) -> TokenStream {
    let has_method = !model.policy(command).is_session_command;
    let prepare = (has_method && is_fallible(command)).then(|| prepare(command));
    let request = request(model, command);
    quote!(#prepare #request)
}

/// Everything after a function's name, given its parameters for the fields and the address.
fn signature(command: &Message, parameters: TokenStream) -> TokenStream {
    let (generics, lifetime) = buffer_lifetime(command);
    let borrowed = lifetime.clone().unwrap_or(quote!('_));
    quote! {
        #generics(#parameters, buffer: &#lifetime mut [u8]) -> Result<rt::Request<#borrowed, Model>, FieldError>
    }
}

/// Checks the fields, as the command's constructor does.
fn prepare(command: &Message) -> TokenStream {
    let checks = command.fields.iter().filter(|field| is_checked(&field.ty)).map(|field| {
        let (name, ty) = (local(field), type_name(&field.ty));
        let rename = Some(&field.name).filter(|name| **name != field.ty.field);
        let rename = rename.map(|name| quote!(.map_err(|error| error.in_field(#name))));
        let (room, checked) = match field.ty.kind {
            Kind::Text(_) => {
                (Some(quote!(let mut out = #ty::BLANK;)), quote!(spell(#name, &mut out)))
            }
            Kind::List(_) => (None, quote!(check(#name))),
            _ => (None, quote!(new(#name))),
        };
        quote!(#room let #name = #ty::#checked #rename?;)
    });
    // Out of line, the room for text is off the stack again by the time that it is sent.
    let has_text = command.fields.iter().any(|field| matches!(field.ty.kind, Kind::Text(_)));
    let inline = if has_text { quote!(#[inline(never)]) } else { quote!(#[inline(always)]) };
    let (parameters, arguments) = (parameters(command, local), command.fields.iter().map(local));
    let signature = signature(command, quote!(#(#parameters,)* address: u32));
    let (name, request) = (helper("prepare", command), helper_path("request", command));
    quote! {
        #inline
        fn #name #signature {
            #(#checks)*
            #request(#(#arguments,)* address, buffer)
        }
    }
}

/// Encodes checked fields, and says how the frame must be sent.
fn request(model: &Model, command: &Message) -> TokenStream {
    let (address, in_frame) = match command.is_addressed() {
        true => (quote!(address), Some(quote!(Address(address as _),))),
        false => (quote!(_), None),
    };
    let (parameters, arguments) = (wire_parameters(command), command.fields.iter().map(local));
    let signature = signature(command, quote!(#(#parameters,)* #address: u32));
    let (function, writer) =
        (helper("request", command), helper_path(&writer_verb(command), command));
    let (name, hearer) = (&command.name, any_hearer(model, Some(command)));
    let plain = quote!(rt::Request::<Model>::plain(frame, #name, #hearer));
    let request = match &differences(model, command)[..] {
        [] => plain,
        differences => quote!(rt::Request { #(#differences,)* ..#plain }),
    };
    quote! {
        #[inline(always)]
        fn #function #signature {
            let frame = rt::frame(#writer(#(#arguments,)* #in_frame buffer))?;
            Ok(#request)
        }
    }
}

/// The fields of its `Request` that differ from a plain one's.
fn differences(model: &Model, command: &Message) -> Vec<TokenStream> {
    let policy = model.policy(command);
    let delays = command.delay.0.iter().map(|&(baud, time)| {
        let (baud, time) = (number(baud), number(time));
        quote!((#baud, #time))
    });
    let new_address = policy.new_address.map(|field| local(&command.fields[field]));
    let all = [
        (!command.delay.0.is_empty(), quote!(delay: &[#(#delays),*])),
        (!command.replies.is_empty(), quote!(answered: true)),
        (policy.retry, quote!(retry: true)),
        (policy.disturbs, quote!(disturbs: true)),
        (policy.changes_baud, quote!(changes_baud: true)),
        (new_address.is_some(), quote!(new_address: rt::address(#new_address))),
    ];
    all.into_iter().filter(|each| each.0).map(|each| each.1).collect()
}
