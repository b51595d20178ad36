use super::{File, Job};
use crate::Error;

pub fn files(_: &Job) -> Result<Vec<File>, Error> {
    Ok(Vec::new())
}
