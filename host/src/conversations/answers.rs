//! What counts as a command's answer, and when it is sent again.

use lcdwire_codegen::interpret::Instance;
use lcdwire_codegen::model::{Message, Value};
use serde_json::json;

use super::Templates;
use super::script::{Event, LATENCY, Script, TIMEOUT, bytes, command_error, is_answered, success};

pub const TEMPLATES: Templates = &[
    ("an answer is returned, however it is split", |script| {
        let command = script.answered_command()?;
        let answer = script.answer(&command)?;
        let parts = answer.bytes.chunks(answer.bytes.len().div_ceil(4));
        let parts: Vec<_> = (1..).zip(parts).map(|(n, part)| bytes(n * 20_000, part)).collect();
        let end = parts.len() as u64 * 20_000;
        succeeds(script, &command, parts, end)
    }),
    ("a stray byte does not hide the answer", |script| {
        let command = script.answered_command()?;
        let answer = script.answer(&command)?.bytes;
        let stray = script.stray(Some(command.message), &answer)?;
        succeeds(script, &command, vec![bytes(0, &[stray]), bytes(LATENCY, &answer)], LATENCY)
    }),
    ("silence for the spec's timeout is no answer", |script| {
        script.set("timeout_us", ());
        let command = script.answered_command()?;
        script.in_session(&command, |script| script.ignore(&command))
    }),
    ("half an answer is garbled", |script| {
        let command = script.answered_command()?;
        let answer = script.answer(&command)?.bytes;
        let half = &answer[..answer.len() - 1];
        (!half.is_empty() && script.is_noise(Some(command.message), half)).then_some(())?;
        garbled(script, &command, vec![bytes(LATENCY, half)])
    }),
    ("an answer from another address is no success", |script| {
        let (command, other) = (script.answered_command()?, script.other_address()?);
        let answer = script.answer_from(Some(other), &command)?.bytes;
        (answer != script.answer(&command)?.bytes).then_some(())?;
        script.in_session(&command, |script| {
            script.write(&command, vec![bytes(LATENCY, &answer)])?;
            script.may_time_out();
            Some(json!({ "error": "wrong_address", "asked": script.address, "answered": other }))
        })
    }),
    ("an error reply is a refusal, and is not retried", |script| {
        script.set("retries", 2);
        let command = script.answered_command()?;
        let refusal = script.refusal(&command, script.function(&command))?;
        let Instance { message, values, .. } = &refusal.instance;
        let (field, meanings) = message.error_code().unzip();
        let code = field.and_then(|field| values[field].number());
        let label = meanings.into_iter().flatten().find(|meaning| Some(meaning.0) == code);
        let mut result = command_error("refused", &command);
        result["code"] = code.into();
        result["meaning"] = label.map_or(&message.name[..], |label| label.1).into();
        script.in_session(&command, |script| {
            script.write(&command, vec![bytes(LATENCY, &refusal.bytes)])?;
            script.answered_at(LATENCY);
            Some(result)
        })
    }),
    ("another function's exception is noise", |script| {
        let command = script.answered_command()?;
        let other = if script.function(&command)? == 3 { 4 } else { 3 };
        mismatched_reply(script, &command, &script.refusal(&command, Some(other))?.bytes)
    }),
    ("the answer to another write is noise", |script| {
        let command = script.command(|each| each.fallback && each.echoed > 0)?;
        let mut other = command.clone();
        other.values[0] = Value::Number(command.values[0].number()? ^ 1);
        mismatched_reply(script, &command, &script.answer(&other)?.bytes)
    }),
    ("a read of registers needs as many as it asked for", |script| miscounted(script, 16, 4, 1)),
    ("a read of bits needs a byte for every eight", |script| miscounted(script, 1, 9, 17)),
    ("a repeatable command is sent again, as often as the link says", |script| {
        script.set("retries", 2);
        let command = script.command(may_repeat)?;
        script.in_session(&command, |script| {
            script.ignore(&command)?;
            script.ignore(&command)?;
            script.ignore(&command)
        })
    }),
    ("the opening of a session is sent again", |script| {
        script.set("retries", 1);
        let open = script.session_command(true).filter(|open| may_repeat(open.message))?;
        let command = script.any_command()?;
        script.ignore(&open)?;
        script.expect_and_answer(&open)?;
        script.times_out(1);
        let result = script.expect_and_answer(&command)?;
        script.close()?;
        script.send(&command, result)
    }),
    ("a command that is unsafe to repeat is sent once", |script| {
        sent_once(script, |each| !each.repeatable)
    }),
    ("a command that wears memory is sent once", |script| {
        sent_once(script, |each| each.nonvolatile)
    }),
    ("each retry is followed by a wait for a late answer", |script| {
        script.set("retries", 2);
        let command = script.command(may_repeat)?;
        script.in_session(&command, |script| {
            script.ignore(&command)?;
            script.ignore(&command)?;
            let result = script.expect_and_answer(&command);
            script.times_out(2);
            result
        })
    }),
    ("a late answer does not pass for the next command's", |script| {
        script.set("retries", 1);
        let command = script.command(may_repeat)?;
        let answer = script.answer(&command)?;
        let both = [LATENCY, TIMEOUT / 4].map(|time| bytes(time, &answer.bytes));
        script.in_session(&command, |script| {
            script.ignore(&command)?;
            script.write(&command, both.into())?;
            script.answered_at(TIMEOUT / 4);
            Some(success(Some(&answer)))
        })?;
        script.in_session(&command, |script| {
            script.ignore(&command)?;
            script.ignore(&command)
        })
    }),
];

fn may_repeat(command: &Message) -> bool {
    is_answered(command) && command.repeatable && !command.nonvolatile
}

/// A call whose command gets `then`, in which its answer ends at `end`.
pub fn succeeds<'m>(
    script: &mut Script<'m>,
    command: &Instance<'m>,
    then: Vec<Event>,
    end: u64,
) -> Option<()> {
    script.in_session(command, |script| {
        script.write(command, then)?;
        script.answered_at(end);
        Some(success(Some(&script.answer(command)?)))
    })
}

/// A call whose command gets `then`, which holds no answer.
pub fn garbled(script: &mut Script, command: &Instance, then: Vec<Event>) -> Option<()> {
    script.in_session(command, |script| {
        script.write(command, then)?;
        script.may_time_out();
        Some(command_error("garbled", command))
    })
}

/// A valid reply to some other request is no answer, and does not hide one.
fn mismatched_reply<'m>(
    script: &mut Script<'m>,
    command: &Instance<'m>,
    reply: &[u8],
) -> Option<()> {
    garbled(script, command, vec![bytes(LATENCY, reply)])?;
    let answer = script.answer(command)?;
    script.in_session(command, |script| {
        script.write(command, vec![bytes(LATENCY, reply), bytes(2 * LATENCY, &answer.bytes)])?;
        script.answered_at(2 * LATENCY);
        // The mismatched reply's last bytes may look like the start of a long reply.
        script.may_time_out();
        Some(success(Some(&answer)))
    })
}

fn miscounted(script: &mut Script, item_bits: u8, asked: i64, answered: i64) -> Option<()> {
    let read = script.command(|each| each.item_bits == item_bits)?;
    let count = read.message.field("count")?;
    let [command, other] = [asked, answered].map(|items| {
        let mut read = read.clone();
        read.values[count] = Value::Number(items);
        read
    });
    mismatched_reply(script, &command, &script.answer(&other)?.bytes)
}

fn sent_once(script: &mut Script, wanted: fn(&Message) -> bool) -> Option<()> {
    script.set("retries", 2);
    let command = script.command(|each| is_answered(each) && wanted(each))?;
    script.in_session(&command, |script| script.ignore(&command))
}
