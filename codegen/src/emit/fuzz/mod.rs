//! A cargo-fuzz crate with a target for each model.

use proc_macro2::TokenStream;
use quote::quote;

use super::rust::spelling::{enum_name, ident, is_fallible, method, number, render};
use super::rust::{self, Derives};
use super::{BANNER, File, Job};
use crate::Error;
use crate::model::{Kind, Model, Side};

pub fn files(job: &Job) -> Result<Vec<File>, Error> {
    let mut files = vec![
        File::new("Cargo.toml", manifest(job)),
        File::new("src/properties.rs", format!("// {BANNER}\n\n{}", include_str!("properties.rs"))),
        File::new("src/lib.rs", library(job)),
    ];
    for model in job.tested() {
        let name = &model.name;
        let is_shipped = job.in_tree && job.models.iter().any(|shipped| shipped.name == *name);
        files.push(File::new(
            format!("src/{name}.rs"),
            format!("// {BANNER}\n\n{}", harness(model, is_shipped)?),
        ));
        let call =
            format!("lcdwire_fuzz::properties::check_all::<lcdwire_fuzz::{name}::Harness>(data)");
        files.push(File::new(
            format!("fuzz_targets/{name}.rs"),
            format!(
                "// {BANNER}\n\n#![no_main]\n\nlibfuzzer_sys::fuzz_target!(|data: &[u8]| {call});\n"
            ),
        ));
        for message in model.all_messages() {
            for (place, example) in message.examples.iter().enumerate() {
                files.push(File::new(
                    format!(
                        "corpus/{name}/seed-{}-{}-{}",
                        message.side().noun(),
                        message.name,
                        place + 1
                    ),
                    example.bytes.clone(),
                ));
            }
        }
    }
    Ok(files)
}

fn library(job: &Job) -> String {
    let modules: String = job.tested().map(|model| format!("pub mod {};\n", model.name)).collect();
    let subjects: String = job
        .tested()
        .map(|model| format!("    properties::Suite::of::<{}::Harness>(),\n", model.name))
        .collect();
    format!(
        "// {BANNER}\n\npub mod properties;\n\n{modules}\n/// The checks for every model.\npub const SUITES: &[properties::Suite] = &[\n{subjects}];\n"
    )
}

fn manifest(job: &Job) -> String {
    let source = |folder: &str| {
        if job.in_tree {
            format!("path = \"../../{folder}\"")
        } else {
            format!("version = \"={}\"", env!("CARGO_PKG_VERSION"))
        }
    };
    let (runtime, codegen) = (source("runtime"), source("codegen"));
    let target = |model: &Model| {
        format!(
            "\n[[bin]]\nname = \"{0}\"\npath = \"fuzz_targets/{0}.rs\"\ntest = false\ndoc = false\n",
            model.name
        )
    };
    let targets: String = job.tested().map(target).collect();
    format!(
        "# {BANNER}

[package]
name = \"lcdwire-fuzz\"
edition = \"2024\"
publish = false

[package.metadata]
cargo-fuzz = true

[workspace]

[dependencies]
lcdwire = {{ {runtime} }}
lcdwire-codegen = {{ {codegen} }}
libfuzzer-sys = \"0.4\"
{targets}"
    )
}

/// Ties a model's constructors to the interpreter's values. A model that the `lcdwire` crate
/// doesn't ship brings its generated code along.
fn harness(model: &Model, is_shipped: bool) -> Result<String, Error> {
    let (name, origin) = (ident(&model.name), &model.origin);
    let (commands, replies) = (builder(model, Side::Host), builder(model, Side::Device));
    let path = if is_shipped { quote!(lcdwire::#name) } else { quote!(self::#name) };
    let harness = render(quote! {
        use #path::{Command, Reply};
        use super::properties::{Events, Subject, Values, events};

        pub struct Harness;

        impl Subject for Harness {
            type Command = Command;
            type Reply = Reply;

            const SPEC: &str = #origin;

            #commands
            #replies

            fn command_stream(chunks: &[&[u8]]) -> Events<Command> {
                events(Command::decoder(), chunks)
            }

            fn reply_stream(chunks: &[&[u8]], request: Option<&Command>) -> Events<Reply> {
                let mut decoder = Reply::decoder();
                request.inspect(|request| decoder.expect_reply_to(*request));
                events(decoder, chunks)
            }
        }
    })?;
    if is_shipped {
        return Ok(harness);
    }
    Ok(format!("{harness}\n{}", rust::inline_module(model, Derives::default())?))
}

fn builder(model: &Model, side: Side) -> TokenStream {
    let (function, owner, messages) = (ident(side.noun()), enum_name(side), model.messages(side));
    if messages.is_empty() {
        return quote!(fn #function(_: &Values) -> Option<#owner> { None });
    }
    let arms = messages.iter().map(|message| {
        let arguments = message.fields.iter().enumerate().map(|(place, field)| {
            match (number(place), &field.ty.kind) {
                (place, Kind::Text(_)) => quote!(values.text(#place)?),
                (place, Kind::List(_)) => quote!(&values.list(#place)?),
                (place, _) => quote!(values.scalar(#place)?),
            }
        });
        let (name, constructor) = (&message.name, method(message));
        let call = quote!(#owner::#constructor(#(#arguments),*));
        if is_fallible(message) {
            quote!(#name => #call.ok(),)
        } else {
            quote!(#name => Some(#call),)
        }
    });
    quote! {
        fn #function(values: &Values) -> Option<#owner> {
            match values.name() {
                #(#arms)*
                _ => None,
            }
        }
    }
}
