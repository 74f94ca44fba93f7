//! The whole way from source text to a program, for one dialect: read, settle, link, complete, write.

use crate::diagnostic::{Diagnostics, codes};
use crate::dialect::{self, Input};
use crate::link::{self, Executable, Layout, Relocation};
use crate::options::Dialect;
use crate::program::Program;
use crate::source::{Sources, Span};
use crate::{limits, pass};

/// All that came of reading the source in one dialect.
pub struct Build {
    pub dialect: Dialect,
    pub program: Program,
    pub layout: Layout,
    pub relocations: Vec<Relocation>,
    pub diagnostics: Diagnostics,
    /// There is none if there are errors.
    pub executable: Option<Executable>,
}

/// Every stage runs even after an error, so that one build finds them all and a listing can still be made.
pub fn build(dialect: Dialect, input: Input, sources: &mut Sources) -> Build {
    let (mut program, mut diagnostics) = first_pass(dialect, input, sources);
    pass::write_jumps(&mut program, &mut diagnostics);
    pass::check_sizes(&program, &mut diagnostics);
    let layout = Layout::new(&program, &mut diagnostics);
    let relocations = pass::complete(&mut program, &layout, &mut diagnostics);
    let mut executable = None;
    if diagnostics.error_count() == 0 {
        let start = input.modules[0].start;
        let whole = program.end.unwrap_or(Span::new(start, start));
        let written = link::write(&program, &layout, &relocations, input.options.format, whole, &mut diagnostics);
        executable = diagnostics.keep(written);
    }
    Build { dialect, program, layout, relocations, diagnostics, executable }
}

/// Reads the source once, or again for as long as something that it had to guess turns out otherwise.
fn first_pass(dialect: Dialect, input: Input, sources: &mut Sources) -> (Program, Diagnostics) {
    let mut front_end = dialect::front_end(dialect);
    let mut program = Program::new(input.options.record || input.options.listing.is_some());
    sources.renew_limits();
    let mut reading = 1;
    loop {
        let mut diagnostics = Diagnostics::default();
        front_end.read(input, sources, &mut program, &mut diagnostics);
        pass::settle_jumps(&mut program);
        let unsettled = program.unsettled();
        if unsettled.is_empty() || reading == limits::READINGS || diagnostics.has_passed_limit() {
            for span in unsettled {
                let problem = codes::UNSETTLED.at(span, "this value changes each time the source is read");
                diagnostics.push(problem.help("it depends on an address or a name that in turn depends on it"));
            }
            return (program, diagnostics);
        }
        program = program.next_reading();
        reading += 1;
    }
}
