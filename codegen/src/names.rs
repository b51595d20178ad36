//! Names in each case convention.
//!
//! No conversion here yields a trailing `_`, so adding one escapes a reserved word safely.

use heck::ToSnakeCase;

pub fn snake(name: &str) -> String {
    name.to_snake_case()
}

/// `set_cursor` as `SetCursor`. A letter after a digit starts a word.
pub fn pascal(name: &str) -> String {
    let mut starts_word = true;
    let mut out = String::new();
    for c in name.chars() {
        if c != '_' {
            out.push(if starts_word { c.to_ascii_uppercase() } else { c });
        }
        starts_word = !c.is_ascii_alphabetic();
    }
    out
}

/// `set_cursor` as `setCursor`.
pub fn camel(name: &str) -> String {
    let mut out = pascal(name);
    if let Some(first) = out.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    out
}

/// `name`, with `_` added if it is one of the space-separated `reserved` words.
pub fn escaped(name: &str, reserved: &str) -> String {
    if reserved.split_whitespace().any(|word| word == name) {
        format!("{name}_")
    } else {
        name.to_owned()
    }
}

/// Strict, reserved and weak keywords of every Rust edition.
pub const RUST_KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static \
    struct super trait true try type typeof unsafe unsized use virtual where while yield";

pub const PYTHON_KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else \
    except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

pub const JAVASCRIPT_KEYWORDS: &str = "arguments await break case catch class const continue debugger default delete do \
    else enum eval export extends false finally for function if implements import in instanceof interface let new null \
    package private protected public return static super switch this throw true try typeof var void while with yield";

/// What a model cannot be called, because its module would meet one of lcdwire's or a language's own.
pub const RESERVED_MODULES: &str = "alloc build core crc defmt index io lcdwire lib link main models properties \
    screen serde serial std support";

/// Whether a spec may use `text` as a name.
pub fn is_valid(text: &str) -> bool {
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '_';
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(allowed)
        && text.len() <= 64
}
