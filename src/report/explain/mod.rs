//! From a line of source to its bits, and the reason for each.
//!
//! The line is built as any program is. The record of that build holds each instruction as its front end understood
//! it, and the encoder gives its fields again. Nothing here encodes anything: it only puts those fields into words.

mod anatomy;
mod json;
mod lone;
mod opcode;
mod reasons;
mod rivals;
mod step;
mod subject;
mod tables;
mod text;

pub(super) use anatomy::Kind;
pub(super) use step::Step;
pub(super) use tables::Grid;
pub use tables::{AddressTable, table};

use super::messages::{self, Message, printable};
use crate::options::Dialect;
use crate::x86::Width;

/// The width of the code segment that an instruction stands in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bits {
    /// As under DOS.
    #[default]
    Sixteen,
    /// As in protected mode on a 386.
    ThirtyTwo,
}

/// How a line of source is encoded, field by field, and why.
#[derive(Clone, Debug)]
pub struct Explanation {
    source: String,
    dialect: Dialect,
    width: Width,
    /// One line may make several instructions, as a conditional jump does when it cannot reach.
    steps: Vec<Step>,
    warnings: Vec<Message>,
}

/// Explains one instruction, or gives the rules that it breaks.
///
/// With no `dialect`, one is chosen by the spelling. The newest processor is assumed, unless a line before the
/// instruction names another.
///
/// ```
/// let explanation = ea86::explain("SUB B[BX+17],100", None, ea86::Bits::Sixteen).unwrap();
/// assert_eq!(explanation.bytes(), [0x80, 0x6F, 0x11, 0x64]);
/// println!("{}", explanation.text(false));
/// ```
pub fn explain(instruction: &str, dialect: Option<Dialect>, bits: Bits) -> Result<Explanation, Vec<Message>> {
    let width = if bits == Bits::ThirtyTwo { Width::Bits32 } else { Width::Bits16 };
    let (build, sources) = lone::build(instruction, dialect, width);
    let messages = messages::resolve(&build.diagnostics, &sources);
    if build.diagnostics.error_count() > 0 {
        return Err(messages);
    }
    Ok(Explanation {
        source: printable::one_line(&instruction.trim().replace('\n', " / ")),
        dialect: build.dialect,
        width,
        steps: build.program.record.items.iter().filter_map(|item| Step::of(&build, item)).collect(),
        warnings: messages,
    })
}

impl Explanation {
    /// The machine code.
    pub fn bytes(&self) -> Vec<u8> {
        self.steps.iter().flat_map(|step| &step.bytes).copied().collect()
    }

    /// The dialect that the line was read as.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Signs that the line may not do what was meant.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    /// The picture of the bits and the reasons, 80 columns wide, with or without a terminal's colours.
    pub fn text(&self, colored: bool) -> String {
        text::explanation(self, text::Pen { colored })
    }

    /// One object with `bytes`, and `fields` whose `bits` join to those bytes. The manual lists its other keys.
    pub fn json(&self) -> String {
        format!("{:#}\n", json::explanation(self))
    }
}
