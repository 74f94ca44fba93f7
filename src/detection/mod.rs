//! Telling which assembler a source was written for, and building it as that one would.

use crate::dialect::Input;
use crate::options::Dialect;
use crate::pipeline::{self, Build};
use crate::source::Sources;

pub fn build(input: Input, sources: &mut Sources) -> Build {
    let dialect = input.options.dialect.or_else(|| by_extension(sources)).unwrap_or(Dialect::Tasm);
    pipeline::build(dialect, input, sources)
}

fn by_extension(sources: &Sources) -> Option<Dialect> {
    match sources.paths().first()?.extension()?.to_ascii_lowercase().to_str()? {
        "8" | "a86" => Some(Dialect::A86),
        "nasm" => Some(Dialect::Nasm),
        _ => None,
    }
}
