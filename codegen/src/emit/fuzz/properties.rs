//! What must hold for every model, whatever the bytes. A broken property panics.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use lcdwire::__private::{Mode, Number, Reader};
use lcdwire::{DecodeError, Decoded, Decoder, EncodeError, Message};
use lcdwire_codegen::interpret::{self, Failure, Instance, sample};
use lcdwire_codegen::model::{Message as Described, Model, Side, Value};

/// A model's generated code.
pub trait Subject {
    type Command: Message;
    type Reply: Message;

    /// Where the interpreter finds the same model.
    const SPEC: &str;

    /// Calls the constructor that `values` name. `None` if it refuses them.
    fn command(values: &Values) -> Option<Self::Command>;
    fn reply(values: &Values) -> Option<Self::Reply>;

    /// Feeds `chunks` to the model's own stream decoder.
    fn command_stream(chunks: &[&[u8]]) -> Events<Self::Command>;
    fn reply_stream(chunks: &[&[u8]], request: Option<&Self::Command>) -> Events<Self::Reply>;
}

/// The interpreter's values, as constructors take them.
pub struct Values<'a>(pub &'a Instance<'a>);

impl Values<'_> {
    pub fn name(&self) -> &str {
        &self.0.message.name
    }

    pub fn scalar<T: Number>(&self, field: usize) -> Option<T> {
        T::from_number(self.0.values[field].number()?)
    }

    pub fn text(&self, field: usize) -> Option<&str> {
        if let Value::Text(text) = &self.0.values[field] { Some(text) } else { None }
    }

    pub fn list<T: Number>(&self, field: usize) -> Option<Vec<T>> {
        let Value::List(items) = &self.0.values[field] else { return None };
        items.iter().map(|&item| T::from_number(item)).collect()
    }
}

/// One model's checks, with its types erased.
pub struct Suite {
    pub spec: &'static str,
    pub check_all: fn(&[u8]),
    pub check_listed: fn(),
    /// What a constructor makes of some values, and its bytes.
    pub build: fn(&Instance) -> Option<Built>,
    /// Given the side and the request, what bytes start with and how many were read.
    pub decode: fn(Side, Option<&Described>, &[u8]) -> Found,
    pub stream: fn(Side, Option<&Described>, &[&[u8]]) -> Erased,
}

/// A typed message as `Debug` prints it, and its address.
pub type Seen = (String, Option<i64>);
pub type Built = (Seen, Vec<u8>);
pub type Found = (Result<Seen, DecodeError>, Option<usize>);
pub type Erased = Vec<(Vec<u8>, Result<Seen, DecodeError>)>;

impl Suite {
    pub const fn of<S: Subject>() -> Self {
        Self {
            spec: S::SPEC,
            check_all: check_all::<S>,
            check_listed: check_listed::<S>,
            build: |instance| match instance.message.side() {
                Side::Host => built(S::command(&Values(instance))?, instance.address),
                Side::Device => built(S::reply(&Values(instance))?, instance.address),
            },
            decode: |side, request, bytes| match side {
                Side::Host => found::<S::Command>(Reader::new(bytes)),
                Side::Device => found::<S::Reply>(Reader::new(bytes).after(request.map(|request| &request.name[..]))),
            },
            stream: |side, request, chunks| match side {
                Side::Host => erased(S::command_stream(chunks)),
                Side::Device => erased(S::reply_stream(chunks, typed::<S>(request).as_ref())),
            },
        }
    }
}

fn seen<M: Message>(message: M, address: Option<M::Address>) -> Seen {
    (format!("{message:?}"), address.map(|address| address.number()))
}

fn built<M: Message>(message: M, address: Option<i64>) -> Option<Built> {
    let address = address.map_or(Some(None), |address| Number::from_number(address).map(Some))?;
    Some((seen(message, address), message.write(address, &mut [0; 4096]).ok()?.into()))
}

fn found<M: Message>(reader: Reader) -> Found {
    let outcome = M::read(reader);
    let len = match outcome {
        Ok(Decoded { len, .. })
        | Err(DecodeError::Unknown { len, .. } | DecodeError::Checksum { len, .. } | DecodeError::Value { len, .. }) => Some(len),
        Err(_) => None,
    };
    (outcome.map(|decoded| seen(decoded.message, decoded.address)), len)
}

fn erased<M: Message>(events: Events<M>) -> Erased {
    events.into_iter().map(|(bytes, outcome, address)| (bytes, outcome.map(|message| seen(message, address)))).collect()
}

/// Some command of the request's kind. Only its kind matters to a decoder.
fn typed<S: Subject>(request: Option<&Described>) -> Option<S::Command> {
    S::command(&Values(sample::bounds(model(S::SPEC), request?).first()?))
}

/// Every property, with `data` serving as wire bytes and as a source of choices.
pub fn check_all<S: Subject>(data: &[u8]) {
    let model = model(S::SPEC);
    let mut choose = choices(data);
    Checker { model, side: Side::Host, build: S::command, stream: S::command_stream, request: None }.check(data, &mut choose);
    let request = model.commands.get(choose(model.commands.len() as u64 + 1) as usize);
    Checker { model, side: Side::Device, build: S::reply, stream: |chunks| S::reply_stream(chunks, None), request }.check(data, &mut choose);
}

/// The spec's examples, every field at its bounds, and the values just beyond them.
pub fn check_listed<S: Subject>() {
    let model = model(S::SPEC);
    Checker { model, side: Side::Host, build: S::command, stream: S::command_stream, request: None }.check_listed();
    for request in model.commands.iter().map(Some).chain([None]) {
        Checker { model, side: Side::Device, build: S::reply, stream: |chunks| S::reply_stream(chunks, None), request }.check_listed();
    }
}

pub fn model(spec: &'static str) -> &'static Model {
    static LOADED: LazyLock<Mutex<HashMap<&str, &Model>>> = LazyLock::new(Mutex::default);
    LOADED.lock().unwrap().entry(spec).or_insert_with(|| Box::leak(Box::new(lcdwire_codegen::load(spec).unwrap())))
}

/// Choices taken from the end of `data`, so that the fuzzer can steer them.
fn choices(data: &[u8]) -> impl FnMut(u64) -> u64 {
    let mut bytes = data.iter().rev();
    let mut afterwards = sample::seeded(data.len() as u64);
    move |bound| {
        let wanted = (u64::BITS - bound.leading_zeros()).div_ceil(8) as usize;
        if bytes.len() < wanted {
            return afterwards(bound);
        }
        bytes.by_ref().take(wanted).fold(0, |number, &byte| number << 8 | u64::from(byte)) % bound
    }
}

struct Checker<M: Message> {
    model: &'static Model,
    side: Side,
    build: fn(&Values) -> Option<M>,
    stream: fn(&[&[u8]]) -> Events<M>,
    request: Option<&'static Described>,
}

impl<M: Message> Checker<M> {
    fn candidates(&self) -> Vec<&'static Described> {
        match self.side {
            Side::Host => self.model.commands.iter().collect(),
            Side::Device => self.model.replies_to(self.request).collect(),
        }
    }

    fn reader<'a>(&self, bytes: &'a [u8]) -> Reader<'a> {
        Reader::new(bytes).after(self.request.map(|request| &request.name[..]))
    }

    fn check(&self, data: &[u8], choose: sample::Choose) {
        let mut stream = data.to_vec();
        let candidates = self.candidates();
        if !candidates.is_empty() {
            let message = candidates[choose(candidates.len() as u64) as usize];
            let mut bytes = self.round_trips(&sample::random(self.model, message, choose));
            stream.extend(&bytes);
            // Near misses reach further into a decoder than noise does.
            let damaged = choose(bytes.len() as u64) as usize;
            bytes[damaged] ^= 1 << choose(8);
            self.agrees_with_interpreter(&bytes);
            self.agrees_with_interpreter(&bytes[..damaged]);
            stream.splice(0..0, bytes);
        }
        self.agrees_with_interpreter(data);
        self.chunking_changes_nothing(&stream, choose);
    }

    fn check_listed(&self) {
        for message in self.candidates() {
            for example in &message.examples {
                let instance = Instance { message, values: example.values.clone(), address: example.address };
                assert_eq!(self.round_trips(&instance), example.bytes, "{instance}");
            }
            sample::bounds(self.model, message).iter().for_each(|instance| drop(self.round_trips(instance)));
            for (instance, _) in sample::refused(self.model, message) {
                assert!(instance.encode(self.model).is_err(), "the interpreter takes {instance}");
                assert_eq!((self.build)(&Values(&instance)), None, "a constructor takes {instance}");
            }
        }
    }

    fn round_trips(&self, instance: &Instance) -> Vec<u8> {
        let expected = instance.encode(self.model).unwrap();
        let message = (self.build)(&Values(instance)).unwrap_or_else(|| panic!("refused: {instance}"));
        let address = instance.address.and_then(Number::from_number);
        let mut buffer = vec![0xA5; expected.len()];
        let short = message.write(address, &mut buffer[1..]);
        assert!(matches!(short, Err(EncodeError::BufferTooSmall { needed, .. }) if needed == expected.len()));
        assert!(buffer.iter().all(|&byte| byte == 0xA5), "a refused message was partly written");
        assert_eq!(message.write(address, &mut buffer), Ok(&expected[..]), "{instance}");

        let decoded = M::read(self.reader(&expected)).unwrap_or_else(|error| panic!("{instance}: {error}"));
        assert_eq!((decoded.len, decoded.address), (expected.len(), address), "{instance}");
        // A raw Modbus message may be some named one, which must then give the same bytes.
        assert!(decoded.message == message || instance.message.fallback, "{instance}: {decoded:?}");
        assert_eq!(decoded.message.write(address, &mut buffer), Ok(&expected[..]));
        self.agrees_with_interpreter(&expected);
        expected
    }

    fn agrees_with_interpreter(&self, bytes: &[u8]) {
        for (text_may_continue, anchored) in [(false, false), (true, false), (false, true)] {
            let typed = M::read(self.reader(bytes).in_mode(Mode { text_may_continue, anchored }));
            let interpreted = interpret::decode(self.model, self.candidates(), bytes, interpret::Mode { text_may_continue, anchored });
            let agree = match (&typed, &interpreted) {
                (Ok(ours), Ok(theirs)) => {
                    let address = ours.address.map(|address| address.number());
                    (Some(ours.message), address, ours.len) == ((self.build)(&Values(&theirs.instance)), theirs.instance.address, theirs.len)
                }
                (Err(DecodeError::Incomplete), Err(Failure::Incomplete)) => true,
                (Err(DecodeError::Unknown { len, .. }), Err(Failure::Unknown { len: theirs }))
                | (Err(DecodeError::Checksum { len, .. }), Err(Failure::Checksum { len: theirs })) => len == theirs,
                (Err(DecodeError::Value { message, field, len, .. }), Err(Failure::Value { message: described, field: index, len: theirs })) => {
                    (*message, *field, len) == (&described.name, &described.fields[*index].name, theirs)
                }
                _ => false,
            };
            assert!(agree, "{bytes:02X?}: generated code gives {typed:?}, the interpreter {interpreted:?}");
        }
    }

    fn chunking_changes_nothing(&self, stream: &[u8], choose: sample::Choose) {
        let whole = (self.stream)(&[stream]);
        assert_eq!(whole.iter().flat_map(|event| event.0.clone()).collect::<Vec<u8>>(), stream);
        for len in [1, 2 + choose(9) as usize] {
            assert_eq!((self.stream)(&stream.chunks(len).collect::<Vec<_>>()), whole);
        }
    }
}

/// The bytes, the outcome and the address of each event in a stream.
pub type Events<M> = Vec<(Vec<u8>, Result<M, DecodeError>, Option<<M as Message>::Address>)>;

pub fn events<M: Message, const N: usize>(mut decoder: Decoder<M, N>, chunks: &[&[u8]]) -> Events<M> {
    let mut events = Vec::new();
    for mut chunk in chunks.iter().copied() {
        while let Some(event) = decoder.read(&mut chunk) {
            events.push((event.bytes.to_vec(), event.message, event.address));
        }
    }
    while let Some(event) = decoder.finish() {
        events.push((event.bytes.to_vec(), event.message, event.address));
    }
    events
}
