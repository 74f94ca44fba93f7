//! What TASM makes of `&` outside a macro, and of characters beyond ASCII.
//!
//! Within a name they are part of it, as in `save&quit` and `tamaño`. Elsewhere those beyond ASCII are blanks, so a rule
//! drawn with box characters passes, and so does a remark in another alphabet that lacks its `;`.
//!
//! Few programs have any, so no line is searched for them until one has failed; then the module is read again.

use crate::diagnostic::Problem;
use crate::dialect::masm::Reader;
use crate::lex::{Kind, Token};
use crate::source::stray_character;

impl Reader<'_> {
    #[cold]
    pub fn report_line(&mut self, problem: Problem, tokens: &[Token]) {
        if self.profile.takes_odd_characters && !self.lines.has_odd_characters && self.has_odd_word(tokens) {
            self.lines.has_odd_characters = true;
            self.program.read_again(self.line);
        }
        self.diagnostics.push(problem);
    }

    fn has_odd_word(&mut self, tokens: &[Token]) -> bool {
        self.regrouped(tokens).0.len() < tokens.len()
    }

    #[cold]
    pub fn regroup(&mut self, tokens: &mut Vec<Token>) {
        let skipped;
        (*tokens, skipped) = self.regrouped(tokens);
        if let Some(problem) = skipped.filter(|_| !self.conditions.is_skipping()) {
            self.list_no_warning(problem.span);
            let tolerated = self.tolerate(true, problem.help("here it is passed over"));
            self.diagnostics.keep(tolerated);
        }
    }

    /// The tokens as TASM divides them, and the first character that it passes over.
    fn regrouped(&mut self, tokens: &[Token]) -> (Vec<Token>, Option<Problem>) {
        let (mut kept, mut skipped) = (Vec::new(), None);
        let is_foreign = |token: &Token| token.kind == Kind::Stray && !self.sources.text(token.span).is_ascii();
        let may_join =
            |token: &Token| matches!(token.kind, Kind::Word | Kind::Number | Kind::Ampersand) || is_foreign(token);
        for run in tokens.chunk_by(|one, next| one.span.end == next.span.start && may_join(one) && may_join(next)) {
            let problem =
                run.iter().find(|token| is_foreign(token)).map(|first| stray_character(self.sources, first.span));
            let meant = problem.as_ref().and_then(|problem| problem.fixes.first()?.replacement.chars().next());
            let (blanks, rest) = run.split_at(run.iter().take_while(|token| is_foreign(token)).count());
            // A dash, a quote, or a letter that only looks Latin beside Latin ones, is a slip: it keeps its error.
            if meant
                .is_some_and(|meant| meant.is_ascii_punctuation() || meant.is_ascii_alphabetic() && !rest.is_empty())
            {
                kept.extend(run);
                continue;
            }
            skipped = skipped.or(problem.filter(|_| !blanks.is_empty()));
            match *rest {
                [first, .., last] if first.kind == Kind::Word => {
                    let span = first.span.to(last.span);
                    kept.push(Token { name: self.names.intern(self.sources.text(span)), span, ..first });
                }
                _ => kept.extend(rest),
            }
        }
        (kept, skipped)
    }
}
