//! Keeps a line from nesting deeper than the parser's stack allows.
//!
//! The parsers call themselves for each open parenthesis and each leading sign, so a line is measured before it is
//! parsed. A short line cannot be too deep, and costs one comparison.

use crate::diagnostic::{Result, past_limit};
use crate::lex::{Kind, Token};
use crate::limits::EXPRESSION_DEPTH;

/// Counts the operators of each item in a list, with those of the items that enclose it. `is_operator` picks out the
/// words that are operators in the dialect.
#[inline]
pub fn check_depth(tokens: &[Token], is_operator: impl Fn(&Token) -> bool) -> Result<()> {
    if tokens.len() <= EXPRESSION_DEPTH { Ok(()) } else { measure(tokens, &is_operator) }
}

#[cold]
fn measure(tokens: &[Token], is_operator: &dyn Fn(&Token) -> bool) -> Result<()> {
    let (mut depth, mut enclosing) = (0, Vec::new());
    for token in tokens {
        match token.kind {
            Kind::Open | Kind::OpenBracket | Kind::OpenBrace => {
                depth += 1;
                enclosing.push(depth);
            }
            Kind::Close | Kind::CloseBracket | Kind::CloseBrace => depth = enclosing.pop().unwrap_or(depth),
            Kind::Comma => depth = enclosing.last().copied().unwrap_or(0),
            Kind::Number | Kind::Real | Kind::String => {}
            Kind::Word if !is_operator(token) => {}
            _ => depth += 1,
        }
        if depth > EXPRESSION_DEPTH {
            return Err(past_limit(token.span, EXPRESSION_DEPTH, "parentheses and operators in one expression"));
        }
    }
    Ok(())
}
