//! `Display` and `AsyncDisplay`, with a method for each command, and `Screen`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::decode::reader_name;
use super::protocol::{self, with_value};
use super::spelling::{
    doc, ident, is_fallible, member, method, number, parameters, stored_type, variant,
};
use crate::emit::describe::{self, markdown};
use crate::model::{Message, Model, Returns};

pub fn all(model: &Model) -> TokenStream {
    let (baud, (data_bits, parity, stop_bits)) =
        (number(model.line.baud), crate::model::Line::parse_format(&model.line.format));
    let format = (model.line.format != "8N1").then(|| {
        let parity = ident(match parity {
            'E' => "Even",
            'O' => "Odd",
            _ => "None",
        });
        let (data_bits, stop_bits) = (number(data_bits), number(stop_bits));
        quote!(.with_format(#data_bits, lcdwire::Parity::#parity, #stop_bits))
    });
    let line_doc = doc(&[format!(
        "The factory's line settings: {} baud, {}.",
        model.line.baud, model.line.format
    )]);
    let (blocking, asynchronous) = (display(model, false), display(model, true));
    let screen = model.painting().ok().map(|painting| {
        let paint = super::paint::all(&painting);
        quote! {
            /// A buffer of what the display should show. Its `flush` sends only the changes.
            pub type Screen = lcdwire::Screen<Model>;

            #paint
        }
    });
    let size = model.display.as_ref().map(|display| {
        let (rows, columns) = (number(display.rows), number(display.columns));
        quote! {
            /// How many rows the display has.
            pub const ROWS: u8 = #rows;
            /// How many characters or digits a row has.
            pub const COLUMNS: u8 = #columns;
        }
    });
    let protocol = protocol::protocol(model);
    quote! {
        #line_doc
        pub const LINE: lcdwire::Line = lcdwire::Line::new(#baud) #format;

        #size
        #blocking
        #asynchronous
        #screen
        #protocol
    }
}

fn display(model: &Model, is_async: bool) -> TokenStream {
    let prefix = if is_async { "Async" } else { "" };
    let [name, driver, bus] =
        ["Display", "Driver", "Bus"].map(|name| format_ident!("{prefix}{name}"));
    let docs = doc(&[
        if is_async {
            "A [`Display`] for async code."
        } else {
            "A display on a [`lcdwire::Link`], with a method for each command."
        }
        .into(),
        format!("It also has the methods of [`lcdwire::{driver}`]."),
    ]);
    let constructors = match model.address {
        Some(_) => quote! {
            /// The display at the factory's address.
            #[inline]
            pub fn new(link: L) -> Self {
                Self::at(link, Address::DEFAULT)
            }

            /// The display at `address`.
            #[inline]
            pub fn at(link: L, address: Address) -> Self {
                Self(lcdwire::#driver::with(Model, link, rt::address(address).unwrap_or(0)))
            }

            /// Where commands go. It follows a command that changes the display's address.
            pub fn address(&self) -> Address {
                rt::Number::from_number(self.0.raw_address().into()).unwrap_or(Address::DEFAULT)
            }
        },
        None => quote! {
            /// The display on `link`.
            #[inline]
            pub fn new(link: L) -> Self {
                Self(lcdwire::#driver::with(Model, link, 0))
            }
        },
    };
    let commands = model.commands.iter().filter(|command| !model.conduct(command).bracket);
    let methods = commands.map(|command| command_method(model, command, is_async));
    quote! {
        #docs
        pub struct #name<L>(lcdwire::#driver<Model, L>);

        impl<L: lcdwire::#bus> #name<L> {
            #constructors

            /// Gives back the link.
            pub fn release(self) -> L {
                self.0.into_bus()
            }

            #(#methods)*
        }

        impl<L> core::ops::Deref for #name<L> {
            type Target = lcdwire::#driver<Model, L>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<L> core::ops::DerefMut for #name<L> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }
    }
}

fn command_method(model: &Model, command: &Message, is_async: bool) -> TokenStream {
    let (function, parameters, arguments) =
        (method(command), parameters(command), command.fields.iter().map(member));
    let docs = doc(&[
        markdown(&describe::summary(command)),
        format!("See [`Command::{}`].", variant(&command.name)),
    ]);
    let check = is_fallible(command).then(|| quote!(?));
    let (keyword, wait) =
        if is_async { (quote!(async), quote!(.await)) } else { (quote!(), quote!()) };
    // The command's fields may have any name but these.
    let [frame, request] = ["frame", "request"].map(|name| {
        ident(&format!("{name}{}", if command.field(name).is_some() { "_" } else { "" }))
    });
    let (output, call) = match model.returns(command) {
        Returns::Nothing => (quote!(()), quote!(tell(&#request))),
        Returns::Reply => {
            let answers = command.replies.iter().map(|&reply| &model.replies[reply]);
            let mut readers = answers.map(|reply| reader_name(reply, 0));
            let first = readers.next();
            let read = quote!(rt::read(bytes, #first) #(.or_else(|| rt::read(bytes, #readers)))*);
            (quote!(Reply), quote!(ask(&#request, |bytes| #read)))
        }
        Returns::Field(reply, field) => {
            let (ty, reader) = (stored_type(&field.ty), reader_name(reply, 0));
            let pattern = with_value(reply, reply.field(&field.name).unwrap_or(0));
            let others = (model.replies.len() > 1).then(|| quote!(_ => None,));
            let read =
                quote!(match rt::read(bytes, #reader)? { Reply::#pattern => Some(value), #others });
            (quote!(#ty), quote!(ask(&#request, |bytes| #read)))
        }
    };
    let len = number(command.max_len());
    quote! {
        #docs
        pub #keyword fn #function(&mut self, #(#parameters),*) -> Result<#output, lcdwire::Error<L::Error>> {
            let mut #frame = [0; #len];
            let #request = self.0.prepare(&Command::#function(#(#arguments),*) #check, &mut #frame)?;
            self.0.#call #wait
        }
    }
}
