//! What Arduino, PlatformIO and CMake are told of the library.

use std::collections::BTreeSet;

use minijinja::context;

use super::names::Names;
use super::{class, rename, render, screen};
use crate::Error;
use crate::emit::{BANNER, File, Package};

const SENTENCE: &str = "Drives serial character displays.";
const PRINTER: &str = include_str!("../../../support/c/arduino/printer.h");
const CONNECTION: &str = include_str!("../../../support/c/arduino/connection.h");

/// `sources` are the library's other files, by their final names.
pub fn files(all: &[Names], package: &Package, sources: &[File]) -> Result<Vec<File>, Error> {
    let models = Vec::from_iter(all.iter().map(|names| &names.model.name[..]));
    let headers =
        Vec::from_iter(all.iter().map(|names| rename::class_header(package, &names.class)));
    let paths = sources.iter().map(|file| &file.path);
    let context = context! {
        name => package.name,
        identifier => package.identifier(),
        version => package.version,
        has_url => package.url.is_some(),
        url => package.url.clone().unwrap_or(format!("https://example.com/{}", package.name)),
        sentence => SENTENCE,
        models => models.join(", "),
        headers => headers.join(","),
        quoted_headers => format!("\"{}\"", headers.join("\", \"")),
        sources => Vec::from_iter(paths.filter(|path| path.ends_with(".c"))),
    };
    let filled = |template| render(template, context.clone());
    let commented = |path, text: String| File::new(path, format!("# {BANNER}\n{text}"));
    Ok(vec![
        commented(
            "library.properties",
            filled(include_str!("../../../support/c/templates/library.properties.jinja"))?,
        ),
        commented(
            "CMakeLists.txt",
            filled(include_str!("../../../support/c/templates/CMakeLists.txt.jinja"))?,
        ),
        commented("keywords.txt", keywords(all)),
        File::new(
            "library.json",
            filled(include_str!("../../../support/c/templates/library.json.jinja"))?,
        ),
    ])
}

/// The methods that a header declares before its first protected member.
fn public_methods(header: &str) -> impl Iterator<Item = &str> {
    let lines = header.lines().take_while(|line| *line != "protected:");
    let members = lines.filter_map(|line| line.strip_prefix("    "));
    let declarations = members.filter(|line| line.starts_with(char::is_alphabetic));
    let names = declarations.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    names.filter(|name| name.starts_with(char::is_lowercase))
}

fn keywords(all: &[Names]) -> String {
    let shared =
        [CONNECTION, PRINTER, screen::CLASS].into_iter().flat_map(public_methods).map(String::from);
    let own = all.iter().flat_map(class::methods).map(|method| method.1);
    let classes = all.iter().flat_map(|it| [Some(it.class.clone()), screen::class_name(it, all)]);
    let classes = classes.flatten().map(|class| class + "\tKEYWORD1\n");
    let methods = BTreeSet::from_iter(shared.chain(own)).into_iter().map(|it| it + "\tKEYWORD2\n");
    String::from_iter(classes.chain(methods)) + "NO_PIN\tLITERAL1\n"
}
