//! Values to a number, and a number to bytes, in the narrowest arithmetic that is right.

use super::code::Code;
use super::names::Names;
use super::numbers::{
    self, Bounds, INT, bits_for, cast, grouped, hex, holds, mask_runs, moved_bits, plus, scaled,
};
use crate::model::{Codec, Digits, Kind, Mapping, Message, Term, Word};

/// A place in the frame: some sizes that are known only at run time, and a constant.
#[derive(Clone, Default, PartialEq)]
pub struct Offset {
    pub sizes: Vec<String>,
    pub fixed: usize,
}

impl Offset {
    pub fn after(&self, bytes: usize) -> Self {
        Self { fixed: self.fixed + bytes, ..self.clone() }
    }

    pub fn past(&self, size: &str) -> Self {
        Self { sizes: [&self.sizes[..], &[size.into()]].concat(), ..*self }
    }

    /// Unsigned if it is a sum, so that it compares with a `size_t`.
    pub fn spelled(&self) -> String {
        match (self.sizes.join(" + "), self.fixed) {
            (sizes, fixed) if sizes.is_empty() => fixed.to_string(),
            (sizes, 0) => sizes,
            (sizes, fixed) => format!("{sizes} + {fixed}u"),
        }
    }

    pub fn pointer(&self) -> String {
        if *self == Self::default() { "out".into() } else { format!("out + {}", self.spelled()) }
    }
}

/// A number to be sent. Only as many of its low bits as the codec carries need be right.
pub struct Number {
    pub expression: String,
    /// The expression's type, if it is just a variable.
    pub ty: Option<String>,
    pub bounds: Bounds,
}

/// The bits that it takes to work out a number for `codec`.
fn working_bits(codec: &Codec, bounds: Bounds) -> u32 {
    match codec.mask {
        Some(mask) => bits_for(mask.into()),
        None if bounds.0 < 0 => bits_for((1 << (8 * codec.size)) - 1),
        None => bits_for(bounds.1),
    }
}

pub fn of_word(names: &Names, message: &Message, word: &Word) -> Number {
    let field = |term: &Term| &message.fields[term.field];
    let mut met = vec![word.base];
    let mut bounds = (0, 0);
    for term in &word.terms {
        let (low, high) = term.mapping.reach(&field(term).ty.kind);
        bounds = (bounds.0 + low, bounds.1 + high);
        met.extend([low, high, bounds.0, bounds.1]);
        if let (Mapping::Linear { scale, .. }, Some(int)) =
            (&term.mapping, field(term).ty.kind.numbers())
        {
            met.extend([*scale, int.min(), int.max()]);
        }
    }
    bounds = (bounds.0 + word.base, bounds.1 + word.base);
    if let [term] = &word.terms[..]
        && (word.base, &term.mapping) == (0, &Mapping::IDENTITY)
    {
        let ty = Some(numbers::scalar_type(names, &field(term).ty));
        return Number { expression: names.parameter(message, field(term)), ty, bounds };
    }

    // What might overflow an `int` is done without a sign, where wrapping around is harmless.
    let bits = working_bits(&word.codec, bounds).max(16);
    let is_small = bits == 16 && holds(INT, met) && holds(INT, [bounds.0, bounds.1]);
    let (wrapped, suffix) = if is_small { (-1, "") } else { ((1 << bits) - 1, "u") };
    let terms = word.terms.iter().map(|term| {
        let (name, ty) = (names.parameter(message, field(term)), &field(term).ty);
        let widened = |value: String| match ty.kind {
            _ if !is_small => cast(&format!("uint{bits}_t"), &value),
            Kind::Enum(_) => cast("int", &value),
            _ => value,
        };
        match &term.mapping {
            Mapping::Linear { scale: 1, divisor } => widened(scaled(&name, '/', *divisor)),
            Mapping::Linear { scale, divisor } => {
                format!("{} * {}{suffix}", widened(scaled(&name, '/', *divisor)), scale & wrapped)
            }
            Mapping::Table(table) if is_small && table.iter().all(|entry| entry.0 == entry.1) => {
                widened(name)
            }
            Mapping::Table(table) => {
                let code = |code: i64| hex(code & wrapped) + suffix;
                let chosen = match table[..] {
                    [(_, no), (_, yes)] if ty.kind == Kind::Bool => {
                        format!("{name} ? {} : {}", code(yes), code(no))
                    }
                    _ => {
                        let value = |value| numbers::value(names, ty, value);
                        let tests = table[..table.len() - 1].iter().map(|each| {
                            format!("{name} == {} ? {} : ", value(each.0), code(each.1))
                        });
                        String::from_iter(tests) + &code(table[table.len() - 1].1)
                    }
                };
                if is_small { grouped(&chosen) } else { widened(chosen) }
            }
        }
    });
    let total = terms.collect::<Vec<_>>().join(" + ");
    let expression = match word.base.abs() & wrapped {
        0 => total,
        amount => plus(&total, amount * word.base.signum()) + suffix,
    };
    Number { expression, ty: None, bounds }
}

/// Writes `number` at `at`. If it needs a variable, that is called `local`.
pub fn put(code: &mut Code, at: &Offset, codec: &Codec, number: &Number, local: &str) {
    let ty = format!("uint{}_t", working_bits(codec, number.bounds));
    let has_type = number.ty.as_ref() == Some(&ty);
    let typed = if has_type { number.expression.clone() } else { cast(&ty, &number.expression) };
    let is_binary = matches!(codec.digits, Digits::Unsigned | Digits::Signed);
    let is_one_byte = ty == "uint8_t";
    // An item is loaded once: after each store, a compiler must assume that it has changed.
    let is_at_hand = has_type && !typed.ends_with(']');
    let variable = if is_binary && codec.mask.is_none() && (is_at_hand || is_one_byte) {
        typed
    } else {
        code.line(format!("{ty} {local} = {typed};"));
        local.into()
    };
    if let Some(mask) = codec.mask {
        let spread = moved_bits(local, &mask_runs(mask), "u");
        code.line(format!("{local} = {};", cast(&ty, &spread)));
    }
    let target = |place: usize| {
        let at = at.after(if codec.little { place } else { codec.size - 1 - place });
        format!("out[{}]", at.spelled())
    };
    if is_binary {
        let mut places: Vec<usize> = (0..codec.size).collect();
        places.sort_by_key(|&place| if codec.little { place } else { codec.size - place });
        for place in places {
            let byte = match 8 * place as u32 {
                0 if is_one_byte => variable.clone(),
                0 => cast("uint8_t", &variable),
                shift if shift >= working_bits(codec, number.bounds) => hex(0),
                shift => format!("(uint8_t)({variable} >> {shift})"),
            };
            code.line(format!("{} = {byte};", target(place)));
        }
        return;
    }
    let radix = if codec.digits == Digits::Bcd { 100 } else { 10 };
    for place in 0..codec.size {
        let is_last = place + 1 == codec.size;
        let digit = if is_last { variable.clone() } else { format!("{variable} % {radix}") };
        let byte = match codec.digits {
            Digits::Bcd => format!("lcdwire_rt_to_bcd({})", cast("uint8_t", &digit)),
            _ => format!("(uint8_t)(0x30 + {digit})"),
        };
        code.line(format!("{} = {byte};", target(place)));
        code.lines((!is_last).then(|| format!("{variable} /= {radix};")));
    }
}
