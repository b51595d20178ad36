//! What the runtime's driver and screen planner are told of a model.

use proc_macro2::TokenStream;
use quote::quote;

use super::spelling::{any_of_variant, ident, member, number, type_name, variant};
use super::tables::charset_name;
use crate::model::{Brush, Grid, Message, Model, Painting, Role, Side};

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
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
    let (frame, inbox) =
        (number(model.max_len(Side::Host)), number(model.max_len(Side::Device).max(1)));
    let reports = if model.sends_reports() { quote!(rt::REPORT_QUEUE) } else { quote!(0) };
    let has_addresses = model.address.is_some();
    let broadcast = option(model.broadcast().map(number));
    let (buffer, timeout) =
        (option(model.line.buffer.map(number)), number(model.line.reply_timeout_us));
    let silence = model.modbus.is_some();
    let conducts = model.commands.iter().map(|command| conduct(model, command));
    let roles = model.replies.iter().map(|reply| role(model, reply));
    let bracket = bracket(model);
    quote! {
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Model;

        impl rt::Protocol for Model {
            type Command = Command;
            type Reply = Reply;
            type Frame = [u8; #frame];
            type Inbox = [u8; #inbox];
            type Reports = [Option<Reply>; #reports];

            fn frame(&self) -> Self::Frame {
                [0; _]
            }

            fn inbox(&self) -> (Self::Inbox, Self::Reports) {
                ([0; _], [None; _])
            }

            #[inline]
            fn rules(&self) -> rt::Rules {
                rt::Rules {
                    has_addresses: #has_addresses,
                    broadcast: #broadcast,
                    buffer: #buffer,
                    timeout_us: #timeout,
                    silence: #silence,
                }
            }

            #[inline]
            fn conduct(&self, command: &Command) -> rt::Conduct {
                let plain = rt::Conduct::plain(command.name());
                match *command {
                    #(#conducts,)*
                }
            }

            #bracket

            #[inline]
            fn encode<'b>(&self, command: &Command, address: u32, buffer: &'b mut [u8]) -> Result<&'b [u8], FieldError> {
                rt::encode(command, address, buffer)
            }

            #[inline]
            fn hear(&self, bytes: &[u8], request: Option<&Command>, more_may_come: bool) -> Result<rt::Heard<Reply>, rt::Miss> {
                rt::hear(bytes, request, more_may_come, |reply: &Reply| match *reply {
                    #(#roles,)*
                })
            }
        }
    }
}

fn conduct(model: &Model, command: &Message) -> TokenStream {
    let conduct = model.conduct(command);
    let delays = command.delay.0.iter().map(|&(baud, time)| {
        let (baud, time) = (number(baud), number(time));
        quote!((#baud, #time))
    });
    let echoed = number(command.echoed);
    let differences = [
        (!command.delay.0.is_empty(), quote!(delay: &[#(#delays),*])),
        (!command.replies.is_empty(), quote!(answered: true)),
        (command.echoed > 0, quote!(echoed: #echoed)),
        (conduct.retry, quote!(retry: true)),
        (!command.broadcast, quote!(broadcast: false)),
        (conduct.bracket, quote!(bracket: true)),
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
        _ => quote!(Command::#pattern => rt::Conduct { #(#differences,)* ..plain }),
    }
}

fn role(model: &Model, reply: &Message) -> TokenStream {
    let name = &reply.name;
    let code = reply.error_code().filter(|_| reply.role == Role::Error);
    let role = match (reply.role, &code) {
        (_, Some((_, meanings))) => {
            let (codes, meanings) =
                (meanings.iter().map(|each| number(each.0)), meanings.iter().map(|each| each.1));
            quote!(rt::Role::error(#name, code.number(), &[#((#codes, #meanings)),*]))
        }
        (Role::Error, _) => quote!(rt::Role::Error { code: None, meaning: #name }),
        (Role::Report, _) => quote!(rt::Role::Report),
        _ => quote!(rt::Role::Answer),
    };
    let sender = model.sender_field(reply);
    let code = code
        .map(|code| member(&reply.fields[code.0]))
        .map(|member| if member == "code" { quote!(code,) } else { quote!(#member: code,) });
    let (binding, sender) = if sender.is_some() {
        (Some(quote!(address,)), quote!(rt::address(address)))
    } else {
        (None, quote!(None))
    };
    let name = variant(name);
    let pattern =
        if reply.fields.is_empty() { quote!(#name) } else { quote!(#name { #code #binding .. }) };
    quote!(Reply::#pattern => (#role, #sender))
}

fn bracket(model: &Model) -> Option<TokenStream> {
    let session = model.session?;
    let [open, close] = [session.open, session.close].map(|index| &model.commands[index]);
    let address =
        if open.fields.is_empty() && close.fields.is_empty() { quote!(_) } else { quote!(address) };
    let [open, close] = [open, close]
        .map(|command| build(command, |_| quote!(rt::Number::from_number(address.into())?)));
    Some(quote! {
        #[inline]
        fn bracket(&self, #address: u32, opens: bool) -> Option<Command> {
            Some(if opens { #open } else { #close })
        }
    })
}

/// The command, with `value` giving each field's.
fn build(command: &Message, value: impl Fn(usize) -> TokenStream) -> TokenStream {
    let (name, members, values) =
        (variant(&command.name), command.fields.iter().map(member), (0..).map(value));
    if command.fields.is_empty() {
        quote!(Command::#name)
    } else {
        quote!(Command::#name { #(#members: #values),* })
    }
}

pub fn paint(painting: &Painting) -> TokenStream {
    let (rows, columns) = (number(painting.display.rows), number(painting.display.columns));
    let cells = number(painting.display.rows * painting.display.columns);
    let (charset, filler) =
        (charset_name(painting.charset), option(painting.charset.filler.map(number)));
    let pens = painting.pens.iter().map(|pen| {
        let place = pen.grid.map_or(quote!(Cursor), |Grid { row, step, runs_on }| {
            let (row, step) = (option(row.map(number)), number(step));
            quote!(Grid { row: #row, step: #step, runs_on: #runs_on })
        });
        let [min, max, multiple, overhead] = [pen.min, pen.text.max, pen.multiple, pen.overhead].map(number);
        let short = pen.short.map(|(len, overhead)| (number(len), number(overhead)));
        let short = option(short.map(|(len, overhead)| quote!((#len, #overhead))));
        quote!(rt::Pen { place: rt::Place::#place, min: #min, max: #max, multiple: #multiple, overhead: #overhead, short: #short })
    });
    let brushes = [
        (&painting.glyph, "Glyph"),
        (&painting.move_cursor, "MoveCursor"),
        (&painting.home, "Home"),
        (&painting.clear, "Clear"),
        (&painting.clear_row, "ClearRow"),
        (&painting.points, "Points"),
        (&painting.stop_scrolling, "StopScrolling"),
    ];
    let [glyph, move_cursor, home, clear, clear_row, ..] =
        brushes.map(|(brush, _)| option(brush.as_ref().map(|brush| number(brush.cost()))));
    let (slots, has_points, stops_scrolling) = (
        number(painting.glyph_slots),
        painting.points.is_some(),
        painting.stop_scrolling.is_some(),
    );
    let texts = painting.pens.iter().enumerate().map(|(index, pen)| {
        let index = number(index);
        step("Text", Some(quote!(pen: #index,)), &pen.brush)
    });
    let others = brushes.iter().filter_map(|(brush, name)| Some(step(name, None, brush.as_ref()?)));
    let (steps, shifts) = (texts.chain(others), painting.shifts);
    quote! {
        impl rt::Paint for Model {
            type Model = Self;
            type Cells = [u16; #cells];

            fn model(&self) -> &Self {
                self
            }

            fn cells(&self) -> Self::Cells {
                [0; _]
            }

            #[inline]
            fn canvas(&self) -> &'static rt::Canvas {
                &rt::Canvas {
                    rows: #rows,
                    columns: #columns,
                    charset: &#charset,
                    filler: #filler,
                    pens: &[#(#pens),*],
                    glyph: #glyph,
                    glyph_slots: #slots,
                    move_cursor: #move_cursor,
                    home: #home,
                    clear: #clear,
                    clear_row: #clear_row,
                    has_points: #has_points,
                    stops_scrolling: #stops_scrolling,
                    shifts: #shifts,
                }
            }

            #[inline]
            fn command(&self, step: rt::Step) -> Option<Command> {
                Some(match step {
                    #(#steps,)*
                    _ => return None,
                })
            }
        }
    }
}

fn step(name: &str, pen: Option<TokenStream>, brush: &Brush) -> TokenStream {
    let (name, parameters) =
        (ident(name), brush.parameters.iter().map(|parameter| ident(parameter)));
    let command = build(brush.command, |field| match brush.parameters.get(field) {
        Some(&"text") => {
            let ty = type_name(&brush.command.fields[field].ty);
            quote!(#ty::from_wire(text)?)
        }
        parameter => {
            let parameter = parameter.map(|parameter| ident(parameter));
            quote!(rt::Number::from_number(#parameter)?)
        }
    });
    quote!(rt::Step::#name { #pen #(#parameters,)* .. } => #command)
}
