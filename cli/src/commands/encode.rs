use std::io::Write;

use lcdwire_codegen::interpret::{Instance, find_message};
use lcdwire_codegen::model::{Model, Side};
use lcdwire_codegen::words::{hex, parse_int};

use super::ModelArg;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    command: CommandArgs,
    /// The address in the frame [default: the factory's]
    #[arg(long, value_name = "N", value_parser = parse_int)]
    address: Option<i64>,
    /// Write the bytes themselves instead of hex
    #[arg(long)]
    raw: bool,
}

#[derive(clap::Args)]
pub struct CommandArgs {
    /// One of those that `lcdwire commands MODEL` lists
    command: String,
    /// Numbers as 42, 0x2A or 0b101010; true, false, on or off; lists as 1,2,3; names; text
    #[arg(value_name = "FIELD=VALUE")]
    fields: Vec<String>,
}

impl CommandArgs {
    pub fn parse<'m>(&self, model: &'m Model) -> Outcome<Instance<'m>> {
        let message = find_message(model, Side::Host, &self.command).map_err(Failure::Refused)?;
        if message.is_addressed()
            && message.field("address").is_none()
            && let Some(address) =
                self.fields.iter().find_map(|field| field.strip_prefix("address="))
        {
            return Err(Failure::Refused(format!(
                "{} has no field `address`; for the address in its frame, write `--address {address}`",
                message.name
            )));
        }
        Instance::parse(message, &self.fields, None).map_err(Failure::Refused)
    }
}

pub fn run(args: &Args, out: &mut impl Write) -> Outcome {
    let model = args.model.load()?;
    let instance = Instance { address: args.address, ..args.command.parse(&model)? };
    if args.address.is_some() && !instance.message.is_addressed() {
        let opening = model.session.map(|session| &model.commands[session.open].name);
        let hint = opening
            .map_or(String::new(), |open| format!("; a display is chosen by `{open} address=N`"));
        return Err(Failure::Refused(format!(
            "--address does not apply: `{}` has no address in its frame{hint}",
            instance.message.name
        )));
    }
    let bytes = instance.encode(&model).map_err(Failure::refused)?;
    Ok(if args.raw { out.write_all(&bytes) } else { writeln!(out, "{}", hex(&bytes)) }?)
}
