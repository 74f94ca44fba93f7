//! MASM 6's `.IF`, `.WHILE` and `.REPEAT`, which write comparisons and jumps.
//!
//! A condition is compiled as "jump to this label if it is true" or "if it is false". `&&` and `||` then need no values
//! at all: each side jumps as soon as the answer is known.

use crate::diagnostic::{Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, TypeKind};
use crate::dialect::masm::syntax::{Control, Cursor};
use crate::lex::{Kind, Token, span_of, unquote};
use crate::limits;
use crate::source::Span;

pub struct ControlBlock {
    kind: Control,
    pub opened_at: Span,
    /// Where a false `.IF` goes; the top of a loop.
    next: Option<u32>,
    /// Where `.CONTINUE` goes.
    test: u32,
    end: u32,
    /// A `.WHILE`'s condition, which is tested at the bottom.
    condition: Vec<Token>,
}

/// Where to go, and on which answer.
#[derive(Clone, Copy)]
struct Jump {
    label: u32,
    when: bool,
    depth: usize,
}

impl Jump {
    fn to(label: u32, when: bool) -> Jump {
        Jump { label, when, depth: 0 }
    }
}

impl Reader<'_> {
    pub fn control(&mut self, control: Control, cursor: Cursor) -> Result<()> {
        let at = cursor.last;
        self.enter_code(at)?;
        self.switches.has_met_masm_6 = true;
        if let (Control::ElseIf | Control::Else, Some(block)) = (control, self.control_blocks.last()) {
            self.detours.skip_jump(block.end, self.program.sequence());
        }
        self.detours.forget_labels();
        let outcome = match control {
            Control::EndIf => return self.close_if(at),
            Control::EndWhile | Control::Until | Control::UntilCxZero => return self.close_loop(control, cursor),
            Control::If | Control::While | Control::Repeat => self.open_control(control, cursor),
            Control::ElseIf | Control::Else => self.next_branch(control, cursor),
            Control::Break | Control::Continue => self.leave_round(control, cursor),
        };
        // Only the labels that close a block are ever moved.
        self.detours.forget_labels();
        outcome
    }

    fn next_branch(&mut self, control: Control, cursor: Cursor) -> Result<()> {
        let at = cursor.last;
        let mut block = self.close_control(Control::If, at)?;
        if block.next.is_none() {
            let problem =
                codes::UNBALANCED_BLOCK.at(at, "this .IF has had its .ELSE").label(block.opened_at, "it starts here");
            self.control_blocks.push(block);
            return Err(problem);
        }
        self.jump("JMP", block.end);
        block.next.into_iter().for_each(|label| self.label(label));
        block.next = (control == Control::ElseIf).then(|| self.new_label());
        let jump = block.next.map(|label| Jump::to(label, false));
        self.control_blocks.push(block);
        jump.map_or(Ok(()), |jump| self.condition(cursor.rest, at, jump))
    }

    fn close_if(&mut self, at: Span) -> Result<()> {
        let block = self.close_control(Control::If, at)?;
        block.next.into_iter().for_each(|label| self.label(label));
        self.end_block(&block);
        Ok(())
    }

    fn end_block(&mut self, block: &ControlBlock) {
        self.label(block.end);
        if self.control_blocks.is_empty() {
            self.detours.take_moves().for_each(|(label, to)| self.move_label(label, to));
        }
    }

    fn leave_round(&mut self, control: Control, mut cursor: Cursor) -> Result<()> {
        let at = cursor.last;
        let block = self.control_blocks.iter().rfind(|block| block.kind != Control::If);
        let block = block.ok_or_else(|| codes::MISPLACED.at(at, "this belongs in a .WHILE or .REPEAT loop"))?;
        let label = if control == Control::Break { block.end } else { block.test };
        if self.eat_word(&mut cursor, ".if") {
            return self.condition(cursor.rest, at, Jump::to(label, true));
        }
        self.jump("JMP", label);
        self.finish(cursor)
    }

    fn open_control(&mut self, kind: Control, cursor: Cursor) -> Result<()> {
        if self.control_blocks.len() >= limits::OPEN_BLOCKS {
            return Err(past_limit(cursor.last, limits::OPEN_BLOCKS, ".IF blocks and loops open at once"));
        }
        let is_endless = kind == Control::While && self.is_always_true(cursor);
        let (next, end) = (self.new_label(), self.new_label());
        let test = if is_endless { next } else { self.new_label() };
        let condition = if kind == Control::While { cursor.rest.to_vec() } else { Vec::new() };
        self.control_blocks.push(ControlBlock { kind, opened_at: cursor.last, next: Some(next), test, end, condition });
        if kind == Control::If {
            return self.condition(cursor.rest, cursor.last, Jump::to(next, false));
        }
        if kind == Control::While && !is_endless {
            self.jump("JMP", test);
        }
        self.label(next);
        Ok(())
    }

    fn is_always_true(&mut self, condition: Cursor) -> bool {
        let Ok(node) = self.parse_expression(condition.rest, condition.last) else { return false };
        self.evaluate(node)
            .is_ok_and(|term| term.kind == TermKind::Number && term.as_constant().is_some_and(|it| it != 0))
    }

    fn close_control(&mut self, kind: Control, at: Span) -> Result<ControlBlock> {
        let unmatched = || codes::UNBALANCED_BLOCK.at(at, "the block that this belongs to is not open");
        self.control_blocks.pop_if(|block| block.kind == kind).ok_or_else(unmatched)
    }

    fn close_loop(&mut self, control: Control, cursor: Cursor) -> Result<()> {
        let block = self
            .close_control(if control == Control::EndWhile { Control::While } else { Control::Repeat }, cursor.last)?;
        let top = block.next.unwrap_or(block.test);
        if block.test != top {
            self.label(block.test);
            self.detours.forget_labels();
        }
        let tested = match (control, cursor.rest) {
            (Control::EndWhile, _) => self.condition(&block.condition, block.opened_at, Jump::to(top, true)),
            (Control::Until, _) => self.condition(cursor.rest, cursor.last, Jump::to(top, false)),
            (_, []) => {
                self.jump("LOOP", top);
                Ok(())
            }
            _ => self.comparison(cursor.rest, cursor.last).and_then(|holds| {
                let mnemonic = match holds {
                    Ok(("E", _)) => "LOOPNE",
                    Ok(("NE", _)) => "LOOPE",
                    _ => return Err(codes::SYNTAX.at(cursor.last, ".UNTILCXZ can only test `==` or `!=`")),
                };
                self.jump(mnemonic, top);
                Ok(())
            }),
        };
        self.end_block(&block);
        tested
    }

    fn new_label(&mut self) -> u32 {
        self.naming.new_scope().0
    }

    fn label(&mut self, label: u32) {
        self.generate_line(format!("{}:", name_of(label)).as_bytes());
        self.detours.note_label(label, self.program.sequence());
    }

    /// Only jumps forward lead to such a label, and those are not assembled until the module has been read.
    fn move_label(&mut self, label: u32, to: u32) {
        let [label, to] = [label, to].map(|number| {
            let name = self.names.intern(name_of(number).as_bytes());
            self.symbol_for(name)
        });
        self.symbols[label].meaning = self.symbols[to].meaning.clone();
    }

    fn jump(&mut self, mnemonic: &str, label: u32) {
        self.generate(mnemonic, name_of(label));
    }

    fn condition(&mut self, tokens: &[Token], at: Span, jump: Jump) -> Result<()> {
        if jump.depth > limits::EXPRESSION_DEPTH {
            return Err(past_limit(at, limits::EXPRESSION_DEPTH, "operators and parentheses in one expression"));
        }
        let inner = Jump { depth: jump.depth + 1, ..jump };
        for (mark, decisive) in [(Kind::Bar, true), (Kind::Ampersand, false)] {
            let Some(split) =
                outside_parentheses(tokens, |rest| matches!(rest, [a, b, ..] if a.kind == mark && b.kind == mark))
            else {
                continue;
            };
            // The left side alone settles the matter when it gives the decisive answer.
            let past = (jump.when != decisive).then(|| self.new_label());
            self.condition(&tokens[..split], at, Jump { label: past.unwrap_or(jump.label), when: decisive, ..inner })?;
            self.condition(&tokens[split + 2..], at, inner)?;
            past.into_iter().for_each(|label| self.label(label));
            return Ok(());
        }
        match tokens {
            [bang @ Token { kind: Kind::Bang, .. }, rest @ ..]
                if rest.first().is_some_and(|next| next.kind != Kind::Bang)
                    && outside_parentheses(rest, |rest| is_operator(&rest[0])).is_some() =>
            {
                let problem = codes::SYNTAX.at(bang.span, "like ML, this ignores a `!` before a bare comparison");
                self.tolerate(true, problem.help("put the comparison in parentheses"))?;
                self.condition(rest, at, inner)
            }
            [Token { kind: Kind::Bang, .. }, rest @ ..] => self.condition(rest, at, Jump { when: !jump.when, ..inner }),
            [Token { kind: Kind::Open, .. }, inside @ .., _]
                if Cursor::after(at, &tokens[1..]).take_until(&[Kind::Close]).len() == inside.len() =>
            {
                self.condition(inside, at, inner)
            }
            _ => {
                match self.comparison(tokens, at)? {
                    Ok((holds, fails)) => self.jump(&format!("J{}", if jump.when { holds } else { fails }), jump.label),
                    Err(answer) if answer == jump.when => self.jump("JMP", jump.label),
                    Err(_) => {}
                }
                Ok(())
            }
        }
    }

    /// Sets the flags, and gives the conditions for true and for false; or the answer, if it is known already.
    fn comparison(
        &mut self,
        tokens: &[Token],
        at: Span,
    ) -> Result<std::result::Result<(&'static str, &'static str), bool>> {
        if let [flag] = tokens {
            let flags = [
                ("carry?", "C", "NC"),
                ("zero?", "Z", "NZ"),
                ("sign?", "S", "NS"),
                ("overflow?", "O", "NO"),
                ("parity?", "P", "NP"),
            ];
            if let Some((_, holds, fails)) = flags.into_iter().find(|known| known.0 == self.lower(*flag)) {
                return Ok(Ok((holds, fails)));
            }
        }
        let split = outside_parentheses(tokens, |rest| is_operator(&rest[0])).unwrap_or(tokens.len());
        let length = tokens[split..].iter().take_while(|token| is_operator(token)).count();
        let operator =
            span_of(&tokens[split..split + length]).map_or("!=".into(), |span| self.sources.quote(span).into_owned());
        let (left, left_text) = self.side(&tokens[..split], at)?;
        let (right, right_text) =
            if length == 0 { (Term::ZERO, "0".into()) } else { self.side(&tokens[split + length..], at)? };
        if let (TermKind::Number, Some(number), 0) = (left.kind, left.as_constant(), length) {
            return Ok(Err(number != 0));
        }
        let is_signed = left.ty.kind == TypeKind::Signed || right.ty.kind == TypeKind::Signed;
        let conditions = match (operator.as_str(), is_signed) {
            ("==", _) => ("E", "NE"),
            ("!=" | "&", _) => ("NE", "E"),
            ("<", false) => ("B", "AE"),
            ("<=", false) => ("BE", "A"),
            (">", false) => ("A", "BE"),
            (">=", false) => ("AE", "B"),
            ("<", true) => ("L", "GE"),
            ("<=", true) => ("LE", "G"),
            (">", true) => ("G", "LE"),
            (">=", true) => ("GE", "L"),
            _ => return Err(codes::SYNTAX.at(tokens[split].span, "the comparisons are ==, !=, <, <=, >, >= and &")),
        };
        let is_zero = (length == 0 || !self.has_recalled)
            && !left.is_cast
            && right.kind == TermKind::Number
            && right.as_constant() == Some(0);
        match operator.as_str() {
            "&" => self.generate("TEST", format!("{left_text},{right_text}")),
            "==" | "!=" if is_zero && matches!(left.kind, TermKind::Register(_)) => {
                self.generate("OR", format!("{left_text},{left_text}"))
            }
            _ => self.generate("CMP", format!("{left_text},{right_text}")),
        }
        Ok(Ok(conditions))
    }

    fn side(&mut self, tokens: &[Token], at: Span) -> Result<(Term, String)> {
        let node = self.parse_expression(tokens, at)?;
        let term = self.evaluate_now(node)?.unwrap_or(Term::ZERO);
        Ok((Term { ty: self.type_with_assumption(&term), ..term }, self.operand_text(self.tree.span(node))))
    }

    /// An operand as text for a generated line. A character of a DOS code page becomes its number, as text is UTF-8.
    pub(super) fn operand_text(&mut self, operand: Span) -> String {
        if let Ok(text) = str::from_utf8(self.sources.text(operand)) {
            return text.to_owned();
        }
        let mut tokens = Vec::new();
        self.lex(operand, &mut tokens);
        let spell = |token: &Token| match (token.kind, self.sources.text(token.span)) {
            (Kind::String, text) if !text.is_ascii() => {
                format!("0{}h", unquote(text).0.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
            }
            _ => self.sources.quote(token.span).into_owned(),
        };
        tokens.iter().map(spell).collect::<Vec<_>>().join(" ")
    }
}

fn name_of(label: u32) -> String {
    format!("@C{label:04X}")
}

/// The first position outside any parentheses at which the remaining tokens pass a test.
fn outside_parentheses(tokens: &[Token], is_wanted: impl Fn(&[Token]) -> bool) -> Option<usize> {
    let mut depth = 0;
    (0..tokens.len()).find(|&index| {
        depth += i32::from(tokens[index].kind == Kind::Open) - i32::from(tokens[index].kind == Kind::Close);
        depth == 0 && is_wanted(&tokens[index..])
    })
}

fn is_operator(token: &Token) -> bool {
    matches!(token.kind, Kind::Equals | Kind::Bang | Kind::Less | Kind::Greater | Kind::Ampersand)
}
