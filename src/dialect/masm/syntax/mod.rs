//! From a line's tokens to the shape of its operands.
//!
//! The [`words`] of the language are looked up once each. The [`terminals`] of a statement's operands are fed to the
//! grammar in `grammar/masm.lalrpop`, which builds a [`Tree`]. Directives that take a list of keywords in place of
//! expressions read it with a [`Cursor`].

mod cursor;
mod directives;
mod errors;
mod gaps;
mod habits;
mod odd_characters;
mod terminals;
mod tree;
mod unknown;
mod words;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused)]
    grammar,
    "/masm.rs"
);

pub use cursor::Cursor;
pub use directives::{Block, Condition, Control, Directive, ListControl, Section, Setting, Shape, TextOperation};
pub use terminals::{Separator, Terminal};
pub use tree::{Binary, Expr, List, NodeId, Tree, Unary};
pub use words::{Head, Language, Modes, Role, Word, is_reserved_by_masm_alone};
