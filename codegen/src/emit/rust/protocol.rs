//! What the runtime's driver is told of a model.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::spelling::{
    any_of_variant, helper, helper_path, hex, ident, member, number, variant, variant_with_locals,
    wire_arguments,
};
use super::{hear, request};
use crate::model::{DefinedSlots, Field, Message, Model, Side};

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

pub fn protocol(model: &Model) -> TokenStream {
    let ends = model.session.iter().flat_map(|session| [session.open, session.close]);
    let session_len = ends.map(|index| model.commands[index].max_len()).max().unwrap_or(0);
    let [frame, session_frame, inbox] =
        [model.max_len(Side::Host), session_len, model.max_len(Side::Device).max(1)].map(number);
    let reports = if model.sends_reports() { quote!(rt::REPORT_QUEUE) } else { quote!(0) };
    let (rules, session) = (rules(model), session(model));
    let functions = model.commands.iter().map(|command| request::functions(model, command));
    let requests = model.commands.iter().map(|command| {
        let (pattern, arguments) = (variant_with_locals(command, true), wire_arguments(command));
        let function = helper_path("request", command);
        quote!(Command::#pattern => #function(#(#arguments,)* address, buffer))
    });
    let (unasked, explain) = (hear::any_hearer(model, None), hear::explain(model));
    let delay = if model.has_delays() { quote!(&'static [(u32, u32)]) } else { quote!(()) };
    let is_session =
        predicate(model, "is_session", |command| model.policy(command).is_session_command);
    let is_never_broadcast = predicate(model, "is_never_broadcast", |command| !command.broadcast);
    let (hearers, glyphs_defined) = (hear::all(model), glyphs_defined(model));
    quote! {
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Model;

        impl rt::Protocol for Model {
            type Command = Command;
            type Reply = Reply;
            type Replies = rt::Hear;
            type Delay = #delay;
            type Frame = [u8; #frame];
            type SessionFrame = [u8; #session_frame];
            type Inbox = [u8; #inbox];
            type Reports = [Option<Reply>; #reports];

            #[inline(always)]
            fn frame(&self) -> Self::Frame {
                [0; _]
            }

            #[inline(always)]
            fn session_frame(&self) -> Self::SessionFrame {
                [0; _]
            }

            #[inline(always)]
            fn inbox(&self) -> Self::Inbox {
                [0; _]
            }

            #[inline(always)]
            fn reports(&self) -> Self::Reports {
                [None; _]
            }

            #[inline(always)]
            fn rules(&self) -> rt::Rules {
                #rules
            }

            fn request<'b>(
                &self,
                command: &Command,
                address: u32,
                buffer: &'b mut [u8],
            ) -> Result<rt::Request<'b, Self>, FieldError> {
                match *command {
                    #(#requests,)*
                }
            }

            #is_session
            #is_never_broadcast
            #glyphs_defined
            #session

            #[inline(always)]
            fn listen(&self, replies: Option<Self::Replies>, listener: &mut rt::Listener) -> bool {
                replies.unwrap_or(#unasked)(listener)
            }

            #explain

            #[inline]
            fn decode(&self, bytes: &[u8], request: Option<&Command>) -> Option<Reply> {
                rt::decode(bytes, request.map(Command::name))
            }
        }

        #(#functions)*
        #hearers
    }
}

/// A method that says whether a command is one of those chosen. The trait's own says no.
fn predicate(model: &Model, name: &str, holds: impl Fn(&Message) -> bool) -> Option<TokenStream> {
    let chosen: Vec<_> = model.commands.iter().filter(|it| holds(it)).map(any_of_variant).collect();
    let name = ident(name);
    (!chosen.is_empty()).then(|| {
        quote! {
            fn #name(&self, command: &Command) -> bool {
                matches!(command, #(Command::#chosen)|*)
            }
        }
    })
}

/// A bit for each glyph slot that `command` overwrites, if it overwrites any.
pub fn defined_slots(command: &Message, naming: fn(&Field) -> Ident) -> Option<TokenStream> {
    Some(match command.defined_slots()? {
        DefinedSlots::Mask(mask) => hex(mask),
        DefinedSlots::Field(field) => {
            let slot = naming(&command.fields[field]);
            quote!(rt::slot_bit(#slot))
        }
    })
}

fn glyphs_defined(model: &Model) -> Option<TokenStream> {
    let arms = model.commands.iter().filter_map(|command| {
        let pattern = match command.defined_slots()? {
            DefinedSlots::Mask(_) => any_of_variant(command),
            DefinedSlots::Field(field) => {
                let (name, slot) = (variant(&command.name), member(&command.fields[field]));
                quote!(#name { #slot, .. })
            }
        };
        let slots = defined_slots(command, member);
        Some(quote!(Command::#pattern => #slots))
    });
    let arms: Vec<_> = arms.collect();
    let others = (arms.len() < model.commands.len()).then(|| quote!(_ => 0,));
    (!arms.is_empty()).then(|| {
        quote! {
            fn glyphs_defined(&self, command: &Command) -> u8 {
                match *command {
                    #(#arms,)*
                    #others
                }
            }
        }
    })
}

fn rules(model: &Model) -> TokenStream {
    let (has_addresses, is_modbus) = (model.address.is_some(), model.modbus.is_some());
    let broadcast = option(model.broadcast().map(number));
    let [buffer, close] =
        [model.line.buffer, model.answered_close_len()].map(|len| option(len.map(number)));
    let timeout = number(model.line.reply_timeout_us);
    let (has_sessions, has_errors, has_reports) =
        (model.session.is_some(), model.sends_errors(), model.sends_reports());
    let policies = || model.commands.iter().map(|command| model.policy(command));
    let changes_address = policies().any(|policy| policy.new_address.is_some());
    let changes_baud = policies().any(|policy| policy.changes_baud);
    quote! {
        rt::Rules {
            has_addresses: #has_addresses,
            broadcast: #broadcast,
            buffer: #buffer,
            answered_close_len: #close,
            timeout_us: #timeout,
            is_modbus: #is_modbus,
            has_sessions: #has_sessions,
            changes_address: #changes_address,
            changes_baud: #changes_baud,
            has_errors: #has_errors,
            has_reports: #has_reports,
        }
    }
}

fn session(model: &Model) -> Option<TokenStream> {
    let session = model.session?;
    let [open, close] = [session.open, session.close].map(|index| {
        let command = &model.commands[index];
        let (function, fields) = (helper("request", command), command.fields.iter());
        let addresses = fields.map(|_| quote!(Address(address as _)));
        quote!(#function(#(#addresses,)* address, buffer).ok())
    });
    let (opens, body) = match session.open == session.close {
        true => (quote!(_), open),
        false => (quote!(opens), quote!(if opens { #open } else { #close })),
    };
    Some(quote! {
        #[inline(always)]
        fn session<'b>(
            &self,
            address: u32,
            #opens: bool,
            buffer: &'b mut [u8],
        ) -> Option<rt::Request<'b, Self>> {
            #body
        }
    })
}
