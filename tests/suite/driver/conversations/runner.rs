//! Holds a Rust driver to a file of conversations. The crate of stretching specs includes it too.

use std::path::Path;
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use embedded_io::ErrorKind;
use lcdwire::{AsyncUart, Error, Line, Link, Uart};
use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::{Model, Side};
use serde_json::{Value, json};

use super::line::ScriptedLine;
use super::vectors::instance;

/// One conversation, on one kind of UART.
pub struct Play<'a> {
    pub model: &'static Model,
    conversation: &'a Value,
    line: ScriptedLine,
}

pub enum Call<'a, C> {
    Send(&'a C),
    SendAll(&'a [C]),
    Poll,
}

pub type Outcome<R> = Result<Option<R>, Error<ErrorKind>>;

/// Runs every conversation in `file` with `driver`, and gives their count or all that went wrong.
pub fn check(
    model: &'static Model,
    file: &Path,
    driver: fn(&Play) -> Vec<String>,
) -> Result<usize, String> {
    let vectors: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    let (all, mut failures) = (vectors["conversations"].as_array().unwrap(), String::new());
    for conversation in all {
        for flushes_early in [false, true] {
            let [bits, baud] = [&vectors["bits_per_byte"], &conversation["link"]["baud"]];
            let line =
                ScriptedLine::new(bits.as_u64().unwrap(), baud.as_u64().unwrap(), flushes_early);
            if let Some(first) = driver(&Play { model, conversation, line }).first() {
                let (name, rule) = (&model.name, &conversation["rule"]);
                failures += &format!("{name}: {rule}, early flush {flushes_early}: {first}\n");
            }
        }
    }
    if failures.is_empty() { Ok(all.len()) } else { Err(failures) }
}

impl Play<'_> {
    fn setting(&self, key: &str) -> Option<u64> {
        self.conversation["link"][key].as_u64()
    }

    /// The same conversation, on a line that has not been used.
    pub fn again(&self) -> Self {
        Self { line: self.line.unused(), ..*self }
    }

    pub fn address(&self) -> u32 {
        self.setting("address").unwrap_or(0) as u32
    }

    pub fn link(&self, factory: Line) -> Link<Uart<ScriptedLine, ScriptedLine>> {
        self.set_up(Link::new(self.line.clone(), self.line.clone(), self.rate(factory)))
    }

    pub fn async_link(&self, factory: Line) -> Link<AsyncUart<ScriptedLine, ScriptedLine>> {
        self.set_up(Link::new_async(self.line.clone(), self.line.clone(), self.rate(factory)))
    }

    fn rate(&self, factory: Line) -> Line {
        factory.with_baud(self.setting("baud").unwrap() as u32)
    }

    fn set_up<P>(&self, link: Link<P>) -> Link<P> {
        let link = link
            .echo(self.conversation["link"]["echo"] == true)
            .retries(self.setting("retries").unwrap() as u8);
        match self.setting("timeout_us") {
            Some(timeout) => link.timeout(Duration::from_micros(timeout)),
            None => link,
        }
    }

    /// Makes each call. `command` builds the driver's own commands, and `is` compares its replies.
    pub fn run<C, R: std::fmt::Debug>(
        &self,
        command: fn(Instance<'static>) -> Option<C>,
        is: fn(&R, &Instance) -> bool,
        driver: &mut dyn FnMut(Call<C>) -> Outcome<R>,
    ) -> Vec<String> {
        let build = |message: &Value| command(instance(self.model, Side::Host, message));
        self.each_call(&mut |call| {
            let outcome = match (call.get("send"), call["send_all"].as_array()) {
                (Some(one), _) => build(one).map(|one| driver(Call::Send(&one))),
                (_, Some(all)) => {
                    let all: Option<Vec<C>> = all.iter().map(build).collect();
                    all.map(|all| driver(Call::SendAll(&all)))
                }
                _ => Some(driver(Call::Poll)),
            };
            let wanted = &call["result"]["reply"];
            match outcome {
                None => json!({ "error": "value" }),
                Some(Err(error)) => error_json(error),
                Some(Ok(Some(reply)))
                    if wanted.is_object()
                        && is(&reply, &instance(self.model, Side::Device, wanted)) =>
                {
                    call["result"].clone()
                }
                Some(Ok(reply)) => {
                    json!({ "reply": reply.map(|reply| format!("{:.200}", format!("{reply:?}"))) })
                }
            }
        })
    }

    fn each_call(&self, make: &mut dyn FnMut(&'_ Value) -> Value) -> Vec<String> {
        let mut complaints = Vec::new();
        for call in self.conversation["calls"].as_array().unwrap() {
            self.line.begin(call);
            let result = make(call);
            complaints.extend(self.line.end(call));
            if result != call["result"] {
                complaints.push(format!("gave {result}, not {}", call["result"]));
            }
        }
        complaints
    }
}

fn error_json(error: Error<ErrorKind>) -> Value {
    let kind = match error {
        Error::NotSent { command, .. } => return json!({ "error": "not_sent", "command": command }),
        Error::Garbled { command, .. } => return json!({ "error": "garbled", "command": command }),
        Error::NoAnswer { command, address, .. } => {
            return json!({ "error": "no_answer", "command": command, "address": address });
        }
        Error::WrongAddress { asked, answered, .. } => {
            return json!({ "error": "wrong_address", "asked": asked, "answered": answered });
        }
        Error::Refused { command, code, meaning, .. } => {
            return json!({ "error": "refused", "command": command, "code": code, "meaning": meaning });
        }
        Error::Value(_) => "value",
        Error::Port(ErrorKind::BrokenPipe) => "port",
        Error::Unconfirmed => "unconfirmed",
        Error::NoEcho => "no_echo",
        Error::BadEcho => "bad_echo",
        Error::BaudChanged => "baud_changed",
        Error::ReportsLost => "reports_lost",
        other => return json!({ "error": format!("{other:?}") }),
    };
    json!({ "error": kind })
}

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

/// What [`Play::run`] calls, for a driver whose results pass through `$wait`.
macro_rules! calls {
    ($driver:ident, $wait:expr) => {
        &mut |call| match call {
            runner::Call::Send(command) => $wait($driver.send(command)),
            runner::Call::SendAll(commands) => $wait($driver.send_all(commands)).map(|()| None),
            runner::Call::Poll => $wait($driver.poll()),
        }
    };
}

/// Plays with the `Display` and the `AsyncDisplay` of `$module`, which are made by `new` or `at`.
macro_rules! generated {
    ($harness:ty, $module:path, $constructor:ident) => {
        |play: &runner::Play| {
            use fuzz::properties::{Subject, Values};
            use $module as model;
            let command = |command: Instance| <$harness>::command(&Values(&command));
            let is = |reply: &model::Reply, wanted: &Instance| {
                <$harness>::reply(&Values(wanted)) == Some(*reply)
            };
            let again = play.again();
            let mut blocking = runner::$constructor!(model::Display<_>, play, link);
            let mut not_blocking = runner::$constructor!(model::AsyncDisplay<_>, again, async_link);
            let mut complaints =
                play.run(command, is, runner::calls!(blocking, std::convert::identity));
            complaints.extend(again.run(
                command,
                is,
                runner::calls!(not_blocking, runner::block_on),
            ));
            complaints
        }
    };
}

macro_rules! new {
    ($display:ty, $play:ident, $link:ident) => {
        <$display>::new($play.$link(model::LINE))
    };
}

macro_rules! at {
    ($display:ty, $play:ident, $link:ident) => {{
        let address = lcdwire::__private::Number::from_number($play.address().into());
        <$display>::at($play.$link(model::LINE), address.unwrap())
    }};
}

pub(crate) use {at, calls, generated, new};
