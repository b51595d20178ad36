//! Gives a package's files and identifiers names of their own, so that it links beside any other.
//!
//! `lcdwire` at the start of a name becomes the package's name. A model's names get it as a prefix.

use std::collections::HashSet;

use super::names::{Names, is_reserved};
use crate::emit::{File, Package};
use crate::names::pascal;

/// Namespaces that would clash with what the C library or an Arduino core declares.
const GLOBALS: &str = "abs arduino bit boolean byte clock delay div exit free index init log loop main map max \
    micros millis min pow rand random remove rename round setup signal sin std system time tone word yield";

pub fn class_header(package: &Package, class: &str) -> String {
    let prefix = if package.is_stock() { String::new() } else { pascal(&package.identifier()) };
    format!("{prefix}{class}.h")
}

pub struct Renaming<'a> {
    package: &'a Package,
    prefix: String,
    /// The models' names at file scope.
    globals: &'a HashSet<String>,
    classes: Vec<&'a str>,
}

impl<'a> Renaming<'a> {
    /// `None` if everything keeps its name.
    pub fn new(package: &'a Package, all: &'a [Names]) -> Option<Self> {
        let (globals, classes) =
            (&*all.first()?.globals, all.iter().map(|it| &it.class[..]).collect());
        (!package.is_stock()).then(|| Self {
            package,
            prefix: package.identifier(),
            globals,
            classes,
        })
    }

    pub fn apply(&self, file: &mut File) {
        if let Some(name) = file.path.strip_prefix("src/") {
            file.path = format!("src/{}", self.file_name(name));
        }
        let text = String::from_utf8_lossy(&file.contents);
        let mut renamed = String::new();
        let mut is_in_comment = false;
        for line in text.split_inclusive('\n') {
            self.line(line, &mut is_in_comment, &mut renamed);
        }
        file.contents = renamed.into();
    }

    fn file_name(&self, name: &str) -> String {
        match (name.strip_prefix("lcdwire"), name.strip_suffix(".h")) {
            // The package's name alone could hide a system header.
            (Some(".h"), _) => format!("{}-common.h", self.prefix),
            (Some(rest), _) => format!("{}{rest}", self.prefix),
            (_, Some(stem)) if self.classes.iter().any(|class| stem.starts_with(class)) => {
                class_header(self.package, stem)
            }
            _ => name.into(),
        }
    }

    /// Strings stay as they are. So does prose, except where it names an identifier or a file.
    fn line(&self, mut rest: &str, is_in_comment: &mut bool, out: &mut String) {
        if let Some(quoted) = rest.strip_prefix("#include ").filter(|_| !*is_in_comment)
            && let Some(name) = quoted.split(['"', '<', '>']).nth(1)
        {
            return out.push_str(&rest.replacen(name, &self.file_name(name), 1));
        }
        let is_word = |it: char| it == '_' || it.is_ascii_alphanumeric();
        let mut is_in_line_comment = false;
        while let Some(first) = rest.chars().next() {
            let is_prose = *is_in_comment || is_in_line_comment;
            let mut len = first.len_utf8();
            if is_word(first) {
                let (word, after) =
                    rest.split_at(rest.find(|it| !is_word(it)).unwrap_or(rest.len()));
                match word {
                    "lcdwire" if is_prose && after.starts_with('-') => out.push_str(&self.prefix),
                    "lcdwire" if is_prose => out.push_str(word),
                    _ => out.push_str(&self.identifier(word)),
                }
                rest = after;
                continue;
            } else if !is_prose && (first == '"' || first == '\'') {
                len = literal_len(rest, first);
            } else if rest.starts_with(if *is_in_comment { "*/" } else { "/*" })
                && !is_in_line_comment
            {
                (*is_in_comment, len) = (!*is_in_comment, 2);
            } else if !is_prose && rest.starts_with("//") {
                is_in_line_comment = true;
            }
            out.push_str(&rest[..len]);
            rest = &rest[len..];
        }
    }

    fn identifier(&self, word: &str) -> String {
        let (lower, upper) = (&self.prefix, self.prefix.to_uppercase());
        if word == "lcdwire" {
            let is_taken = is_reserved(lower) || GLOBALS.split_whitespace().any(|it| it == lower);
            format!("{lower}{}", if is_taken { "_" } else { "" })
        } else if let Some(rest) = word.strip_prefix("lcdwire_") {
            format!("{lower}_{rest}")
        } else if word == "LCDWIRE_H" {
            format!("{upper}_RT_COMMON_H")
        } else if let Some(rest) = word.strip_prefix("LCDWIRE_") {
            format!("{upper}_{rest}")
        } else if self.globals.contains(word) && !is_reserved(word) {
            format!("{}_{word}", if word.starts_with(char::is_uppercase) { &upper } else { lower })
        } else {
            word.into()
        }
    }
}

/// The length of the string or character that `text` starts with.
fn literal_len(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if character == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}
