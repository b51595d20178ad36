//! What the generated Python, npm and C libraries are called.

use crate::names::PYTHON_KEYWORDS;

const STOCK_NAME: &str = "lcdwire";

#[derive(Clone, Debug)]
pub struct Package {
    pub name: String,
    pub version: String,
    pub url: Option<String>,
}

impl Default for Package {
    fn default() -> Self {
        Self { name: STOCK_NAME.into(), version: env!("CARGO_PKG_VERSION").into(), url: None }
    }
}

impl Package {
    /// The name as code spells it.
    pub fn identifier(&self) -> String {
        self.name.replace('-', "_")
    }

    pub fn is_stock(&self) -> bool {
        self.name == STOCK_NAME
    }

    /// Takes only what pip, npm and Arduino all take.
    pub fn parse_name(typed: &str) -> Result<String, String> {
        let is_word = |word: &str| {
            !word.is_empty()
                && word.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit())
        };
        if !typed.starts_with(|first: char| first.is_ascii_lowercase())
            || !typed.split(['-', '_']).all(is_word)
            || typed.len() > 32
        {
            Err("it must start with a letter, and be up to 32 lower-case letters and digits, with `-` or `_` between words".into())
        } else if PYTHON_KEYWORDS.split_whitespace().any(|keyword| keyword == typed) {
            Err("it is a keyword in Python".into())
        } else {
            Ok(typed.into())
        }
    }

    pub fn parse_version(typed: &str) -> Result<String, String> {
        let is_number = |part: &str| part.parse::<u32>().is_ok_and(|it| it.to_string() == part);
        match typed.split('.').count() == 3 && typed.split('.').all(is_number) {
            true => Ok(typed.into()),
            false => Err("it must be three numbers, such as 1.0.0".into()),
        }
    }

    /// Its characters need no escaping in any manifest.
    pub fn parse_url(typed: &str) -> Result<String, String> {
        let rest = typed.strip_prefix("https://").or(typed.strip_prefix("http://"));
        let is_plain = |it: char| it.is_ascii_alphanumeric() || "-._~:/?#@!&+,=%".contains(it);
        match rest.is_some_and(|rest| !rest.is_empty() && rest.chars().all(is_plain)) {
            true => Ok(typed.into()),
            false => {
                Err("it must start with https:// or http://, with odd characters percent-encoded"
                    .into())
            }
        }
    }
}
