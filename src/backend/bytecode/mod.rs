//! `.gbc` images: writing them, listing them, and running them on the firmware's own interpreter.

mod assembler;
pub(crate) mod disassembler;
mod format;
mod image;
mod interpreter;
mod writer;

pub(crate) use format::MAGIC;
pub(crate) use image::Image;
pub(crate) use interpreter::{Interpreter, state_size};
pub(crate) use writer::{variable_places, write};
