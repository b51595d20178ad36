//! Holds a model to outside evidence.

pub mod evidence;
pub mod features;
pub mod manual;
pub mod opcodes;
mod shape;
