//! Conditional assembly: #IF, #ELSEIF, #ELSE and #ENDIF.
//!
//! As in A86, there is no stack of open blocks. While lines are being assembled, an #ELSE can only end the branch that
//! was taken, and an #ENDIF needs nothing done. Only while lines are skipped are the inner blocks counted.

use super::reader::Reader;
use crate::diagnostic::{Problem, Result, codes};
use crate::lex::{blank, is_name_byte};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditional {
    If,
    ElseIf,
    Else,
    EndIf,
}

pub struct Skip {
    pub opened_at: Span,
    inner_blocks: usize,
    /// Whether no branch of the block has been taken yet.
    seeks_branch: bool,
}

impl Reader<'_> {
    /// The directive that opens a line, and the text after it.
    pub fn conditional_in(&self, line: Span) -> Option<(Conditional, Span)> {
        let line = self.trimmed(line);
        let rest = blank::trim_start(self.sources.text(line).strip_prefix(b"#")?);
        let (word, condition) = rest.split_at(rest.iter().take_while(|&&byte| is_name_byte(byte)).count());
        let directive = match &word.to_ascii_lowercase()[..] {
            b"if" => Conditional::If,
            b"elseif" => Conditional::ElseIf,
            b"else" => Conditional::Else,
            b"endif" => Conditional::EndIf,
            _ => return None,
        };
        Some((directive, Span::new(line.end - condition.len() as u32, line.end)))
    }

    pub fn conditional(&mut self, directive: Conditional, condition: Span, line: Span) -> Result<()> {
        let opened_at = self.trimmed(line);
        match (&mut self.skip, directive) {
            (None, Conditional::If) | (Some(Skip { inner_blocks: 0, seeks_branch: true, .. }), Conditional::ElseIf) => {
                // After an error no branch is taken, since none is known to be meant.
                let is_true = self.condition(condition);
                let skip = Skip { opened_at, inner_blocks: 0, seeks_branch: is_true.is_ok() };
                self.skip = (!matches!(is_true, Ok(true))).then_some(skip);
                is_true?;
            }
            (None, Conditional::ElseIf | Conditional::Else) => {
                self.skip = Some(Skip { opened_at, inner_blocks: 0, seeks_branch: false });
            }
            (Some(Skip { inner_blocks: 0, seeks_branch: true, .. }), Conditional::Else)
            | (Some(Skip { inner_blocks: 0, .. }), Conditional::EndIf) => self.skip = None,
            (Some(skip), Conditional::If) => skip.inner_blocks += 1,
            (Some(skip), Conditional::EndIf) => skip.inner_blocks -= 1,
            (None, Conditional::EndIf) | (Some(_), Conditional::ElseIf | Conditional::Else) => {}
        }
        Ok(())
    }

    fn condition(&mut self, text: Span) -> Result<bool> {
        self.parse_value(text)?.map_or(Ok(false), |id| self.is_true(id))
    }

    pub fn unknown_hash_line(&self, line: Span) -> Problem {
        let text = self.sources.quote(line).to_ascii_lowercase();
        let problem = codes::SYNTAX.at(line, "only #IF, #ELSEIF, #ELSE and #ENDIF may start a line with `#`");
        match text.split_ascii_whitespace().next() {
            Some("#ifdef") => problem.help("write `#IF DEF name`"),
            Some("#ifndef") => problem.help("write `#IF !DEF name`"),
            Some("#em") => problem.help("#EM ends a macro, and none is open"),
            _ => problem,
        }
    }
}
