//! Warnings about programs that assemble and then misbehave.
//!
//! A finished build goes in. Its record is laid out as it will lie in [`memory`], and each lint asks what the processor
//! would do there: which way it goes ([`flow`]), and what a register holds ([`registers`]). Those answers may be "cannot
//! tell", and then the lint says nothing, because a false alarm costs a beginner more than a miss.
//!
//! Each lint first looks for something suspect, which is cheap, and follows the program only if it finds it.

mod data_segment;
mod decimal_interrupt;
mod dos_string;
mod ending;
mod flow;
mod memory;
mod origin;
mod registers;
mod text;

use crate::diagnostic::Problem;
use crate::pipeline::Build;
use crate::program::Format;
use crate::source::Sources;
use memory::Memory;

/// Adds the warnings to a build that made a program. `asked` is the format that the user chose, if any.
pub fn check(build: &mut Build, asked: Option<Format>, sources: &Sources) {
    let Some(executable) = &build.executable else { return };
    let memory = Memory::new(&build.program, &build.layout, executable, sources);
    // Without its ORG a .COM also has the wrong DS and the wrong way out, and that is one mistake.
    let missing_origin = origin::check(&memory, asked);
    let is_meant_as_com = missing_origin.is_some();
    let mut warnings: Vec<Problem> = missing_origin.or_else(|| data_segment::check(&memory)).into_iter().collect();
    warnings.extend(decimal_interrupt::check(&memory));
    warnings.extend(dos_string::check(&memory));
    warnings.extend(ending::check(&memory, if is_meant_as_com { Format::Com } else { executable.format }));
    warnings.into_iter().for_each(|warning| build.diagnostics.push(warning));
}
