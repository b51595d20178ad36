//! Times and dates in a log, whose digits would pass for hex.

use super::plain::without_comment;

/// Refuses a line that has one beside its bytes. Alone and bare, `12:30:45` is three bytes.
pub fn refuse(line: &str) -> Result<(), String> {
    let line = without_comment(line);
    if !line.contains([':', '-']) {
        return Ok(());
    }
    let words = || {
        line.split(|c: char| c.is_whitespace() || "[]()<>,;|".contains(c))
            .filter(|word| !word.is_empty())
    };
    let is_set_apart = words().nth(1).is_some() || line.trim_start().starts_with('[');
    let has_colonless_word = || words().any(|word| !word.contains(':'));
    let is_stamp = |word: &&str| match clock_fields(word) {
        Some(3) => true,
        // Two fields among others like them are 16-bit words.
        Some(2) => has_colonless_word(),
        _ => is_date(word),
    };
    match words().find(is_stamp).filter(|_| is_set_apart) {
        Some(stamp) => Err(format!(
            "`{}` looks like a timestamp; remove it, or if it is bytes, put spaces between them",
            stamp.escape_debug()
        )),
        None => Ok(()),
    }
}

fn is_number_below(digits: &str, bound: u16) -> bool {
    digits.bytes().all(|digit| digit.is_ascii_digit())
        && digits.parse().is_ok_and(|number: u16| number < bound)
}

/// How many fields a word such as `21:30:45.120` has, if each could be a clock's.
fn clock_fields(word: &str) -> Option<usize> {
    let mut fields = word.split('.').next()?.trim_end_matches(':').split(':');
    fields.next().filter(|hours| hours.len() <= 2 && is_number_below(hours, 24))?;
    fields.try_fold(1, |count, field| {
        (field.len() == 2 && is_number_below(field, 60)).then_some(count + 1)
    })
}

fn is_date(word: &str) -> bool {
    word.len() == 10
        && matches!(word.split('-').collect::<Vec<_>>()[..], [year, month, day]
            if year.len() == 4 && year.starts_with("20") && is_number_below(year, 2100)
                && is_number_below(month, 13) && is_number_below(day, 32))
}
