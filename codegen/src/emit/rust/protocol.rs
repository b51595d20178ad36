//! What the runtime's driver is told of a model.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::decode::reader_name;
use super::spelling::{any_of_variant, member, number, variant};
use crate::model::{Message, Model, Role, Side};

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// A pattern that binds one field as `value`.
pub fn with_value(message: &Message, field: usize) -> TokenStream {
    let (name, member) = (variant(&message.name), member(&message.fields[field]));
    let binding = if member == "value" { quote!(value) } else { quote!(#member: value) };
    let rest = (message.fields.len() > 1).then(|| quote!(, ..));
    quote!(#name { #binding #rest })
}

pub fn protocol(model: &Model) -> TokenStream {
    let ends = model.session.iter().flat_map(|session| [session.open, session.close]);
    let session_len = ends.map(|index| model.commands[index].max_len()).max().unwrap_or(0);
    let [frame, session_frame, inbox] =
        [model.max_len(Side::Host), session_len, model.max_len(Side::Device).max(1)].map(number);
    let reports = if model.sends_reports() { quote!(rt::REPORT_QUEUE) } else { quote!(0) };
    let (rules, session) = (rules(model), session(model));
    let requests = model.commands.iter().map(|command| request(model, command));
    let unasked = model.awaited(None).map(hearer_name);
    let hearers = model.replies.iter().map(|reply| hearer(model, reply));
    quote! {
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Model;

        impl rt::Protocol for Model {
            type Command = Command;
            type Reply = Reply;
            type Replies = &'static [rt::Hear];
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

            #[inline(always)]
            fn request<'b>(
                &self,
                command: &Command,
                address: u32,
                buffer: &'b mut [u8],
            ) -> Result<rt::Request<'b, Self::Replies>, FieldError> {
                let frame = rt::encode(command, address, buffer)?;
                let plain = rt::Request::<Self::Replies>::plain(frame, command.name(), &[]);
                Ok(match *command {
                    #(#requests,)*
                })
            }

            #session

            #[inline]
            fn listen(&self, replies: Option<Self::Replies>, listener: &mut rt::Listener) -> bool {
                replies.unwrap_or(&[#(#unasked),*]).iter().any(|hear| hear(listener))
            }

            #[inline]
            fn decode(&self, bytes: &[u8], request: Option<&Command>) -> Option<Reply> {
                rt::decode(bytes, request.map(Command::name))
            }
        }

        #(#hearers)*
    }
}

fn rules(model: &Model) -> TokenStream {
    let (has_addresses, is_modbus) = (model.address.is_some(), model.modbus.is_some());
    let broadcast = option(model.broadcast().map(number));
    let [buffer, close] =
        [model.line.buffer, model.answered_close_len()].map(|len| option(len.map(number)));
    let timeout = number(model.line.reply_timeout_us);
    let (has_delays, has_errors, has_reports) =
        (model.has_delays(), model.sends_errors(), model.sends_reports());
    quote! {
        rt::Rules {
            has_addresses: #has_addresses,
            broadcast: #broadcast,
            buffer: #buffer,
            answered_close_len: #close,
            timeout_us: #timeout,
            is_modbus: #is_modbus,
            has_delays: #has_delays,
            has_errors: #has_errors,
            has_reports: #has_reports,
        }
    }
}

fn request(model: &Model, command: &Message) -> TokenStream {
    let conduct = model.conduct(command);
    let delays = command.delay.0.iter().map(|&(baud, time)| {
        let (baud, time) = (number(baud), number(time));
        quote!((#baud, #time))
    });
    let (echoed, item_bits) = (number(command.echoed), number(command.item_bits));
    let hearers = model.awaited(Some(command)).map(hearer_name);
    let differences = [
        (!command.delay.0.is_empty(), quote!(delay: &[#(#delays),*])),
        (!command.replies.is_empty(), quote!(answered: true, replies: &[#(#hearers),*])),
        (command.echoed > 0, quote!(echoed: #echoed)),
        (command.item_bits > 0, quote!(item_bits: #item_bits)),
        (conduct.retry, quote!(retry: true)),
        (!command.broadcast, quote!(broadcast: false)),
        (conduct.bracket, quote!(is_session: true)),
        (conduct.disturbs, quote!(disturbs: true)),
        (conduct.changes_baud, quote!(changes_baud: true)),
        (conduct.new_address.is_some(), quote!(new_address: rt::address(value))),
    ];
    let differences: Vec<_> =
        differences.into_iter().filter(|each| each.0).map(|each| each.1).collect();
    let pattern = conduct
        .new_address
        .map_or_else(|| any_of_variant(command), |field| with_value(command, field));
    match differences[..] {
        [] => quote!(Command::#pattern => plain),
        _ => quote!(Command::#pattern => rt::Request { #(#differences,)* ..plain }),
    }
}

fn hearer_name(reply: &Message) -> Ident {
    format_ident!("hear_{}", reply.name)
}

/// A function for each reply, so that a program links only those that its commands can get.
fn hearer(model: &Model, reply: &Message) -> TokenStream {
    let name = &reply.name;
    let code = reply.error_code().filter(|_| reply.role == Role::Error);
    let role = match (reply.role, &code) {
        (_, Some((_, meanings))) => {
            let (codes, texts) =
                (meanings.iter().map(|each| number(each.0)), meanings.iter().map(|each| each.1));
            let meaning = match meanings[..] {
                [] => quote!(#name),
                _ => quote!(match code.number() { #(#codes => #texts,)* _ => #name }),
            };
            quote!(rt::Role::Error { code: Some(code.number()), meaning: #meaning })
        }
        (Role::Error, _) => quote!(rt::Role::Error { code: None, meaning: #name }),
        (Role::Report, _) => quote!(rt::Role::Report),
        _ => quote!(rt::Role::Answer),
    };
    let code = code
        .map(|code| member(&reply.fields[code.0]))
        .map(|member| if member == "code" { quote!(code,) } else { quote!(#member: code,) });
    let (binding, sender) = match model.sender_field(reply) {
        Some(_) => (Some(quote!(address,)), quote!(rt::address(address))),
        None => (None, quote!(None)),
    };
    let classify = if code.is_none() && binding.is_none() {
        quote!(|_| Some((#role, None)))
    } else {
        let (name, others) = (variant(name), (model.replies.len() > 1).then(|| quote!(_ => None,)));
        quote!(|reply| match reply { Reply::#name { #code #binding .. } => Some((#role, #sender)), #others })
    };
    let (function, reader) = (hearer_name(reply), reader_name(reply, 0));
    quote! {
        fn #function(listener: &mut rt::Listener) -> bool {
            listener.attempt(#reader, #classify)
        }
    }
}

fn session(model: &Model) -> Option<TokenStream> {
    let session = model.session?;
    let [open, close] = [session.open, session.close].map(|index| {
        let command =
            build(&model.commands[index], |_| quote!(rt::Number::from_number(address.into())?));
        quote!(self.request(&#command, address, buffer).ok())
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
        ) -> Option<rt::Request<'b, Self::Replies>> {
            #body
        }
    })
}

/// The command, with `value` giving each field's.
pub fn build(command: &Message, value: impl Fn(usize) -> TokenStream) -> TokenStream {
    let (name, members, values) =
        (variant(&command.name), command.fields.iter().map(member), (0..).map(value));
    if command.fields.is_empty() {
        quote!(Command::#name)
    } else {
        quote!(Command::#name { #(#members: #values),* })
    }
}
