//! What the generated Python, npm and C libraries are called.

use crate::names::PYTHON_KEYWORDS;

const STOCK_NAME: &str = "lcdwire";
/// Python's own modules, which would hide a package, and the two libraries that open serial ports.
const TAKEN: &str = "abc aifc antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect \
    builtins bz2 calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys compileall \
    concurrent configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime \
    dbm decimal difflib dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp \
    fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip \
    hashlib heapq hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools json \
    keyword lib2to3 linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder \
    msilib msvcrt multiprocessing netrc nis nntplib nt ntpath nturl2path numbers opcode operator optparse os \
    ossaudiodev pathlib pdb pickle pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint \
    profile pstats pty pwd py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib \
    resource rlcompleter runpy sched secrets select selectors serial serialport shelve shlex shutil signal site smtpd \
    smtplib sndhdr socket socketserver spwd sqlite3 sre_compile sre_constants sre_parse ssl stat statistics \
    string stringprep struct subprocess sunau symtable sys sysconfig syslog tabnanny tarfile telnetlib \
    tempfile termios textwrap this threading time timeit tkinter token tokenize tomllib trace traceback \
    tracemalloc tty turtle turtledemo types typing unicodedata unittest urllib uu uuid venv warnings wave \
    weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc zipapp zipfile zipimport zlib zoneinfo";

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
        } else if TAKEN.split_whitespace().any(|module| module == typed.replace('-', "_")) {
            Err("Python or Node has a module of that name already".into())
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
