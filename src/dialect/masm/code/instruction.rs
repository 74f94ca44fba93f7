//! From an instruction's line to the encoder.

use arrayvec::ArrayVec;

use crate::diagnostic::{Problem, Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Halt, Outcome, Term};
use crate::dialect::masm::syntax::{Binary, Cursor, Expr, Head, NodeId, Role, Separator, Unary};
use crate::lex::{Kind, Token};
use crate::source::Span;
use crate::value::Part;
use crate::x86::{Instruction, Mismatch, Mnemonic, Operand, Prefix, Prefixes, Size, Spelling, Width, Written, encode};

/// An instruction as it is written, with its operands parsed.
#[derive(Clone, Copy)]
pub struct Statement {
    pub mnemonic: Mnemonic,
    pub prefixes: Prefixes,
    pub span: Span,
    operands: [Option<NodeId>; 3],
}

/// The same, with its operands worked out.
pub struct Evaluated<'s> {
    pub statement: &'s Statement,
    pub terms: ArrayVec<Term, 3>,
}

impl Statement {
    #[inline]
    pub fn new(mnemonic: Mnemonic, prefixes: Prefixes, operands: &[NodeId], span: Span) -> Statement {
        Statement { mnemonic, prefixes, span, operands: std::array::from_fn(|index| operands.get(index).copied()) }
    }

    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = NodeId> {
        self.operands.iter().map_while(|&operand| operand)
    }
}

impl Reader<'_> {
    #[inline]
    pub fn instruction_line(&mut self, tokens: &[Token]) -> Result<()> {
        let (mut cursor, mut prefixes) = (Cursor::after(tokens[0].span, tokens), Prefixes::default());
        let span = tokens[0].span.to(tokens[tokens.len() - 1].span);
        let mnemonic = loop {
            let Some(&word) = cursor.take(1).first() else { break Mnemonic::Nothing };
            let prefix = match (self.head(word), self.role(word)) {
                (Head::Mnemonic(mnemonic), _) => break mnemonic,
                (Head::Prefix(prefix), _) => prefix,
                (_, Role::Register(register)) if register.is_segment() && cursor.eat(Kind::Colon).is_some() => {
                    let problem =
                        codes::SYNTAX.at(word.span, "an override stands before the operand that it applies to");
                    self.tolerate(self.profile.has_loose_lines, problem.help("as in `mov al, es:[di]`"))?;
                    Prefix::Segment(register)
                }
                _ => return Err(self.expected(&Cursor::after(word.span, &[word]), "an instruction")),
            };
            if !prefixes.push(prefix) {
                return Err(codes::SYNTAX.at(word.span, "this is one prefix too many"));
            }
        };
        self.enter_code(span)?;
        if self.conditions.drops(span) {
            return Ok(());
        }
        match mnemonic {
            Mnemonic::Ret if self.return_from_procedure(cursor)? => Ok(()),
            Mnemonic::Iret | Mnemonic::Iretd if self.return_from_interrupt(tokens[0])? => Ok(()),
            Mnemonic::Jmp | Mnemonic::Call
                if self.profile.jumps_to_numbers && self.transfer_to_numbers(mnemonic, cursor, span)? =>
            {
                Ok(())
            }
            Mnemonic::Call if self.has_call_arguments(cursor.rest) => self.call_with_arguments(cursor),
            Mnemonic::Push | Mnemonic::Pop if self.profile.has_extended_push && cursor.rest.len() > 1 => {
                self.stack_list(mnemonic, prefixes, cursor, span)
            }
            _ => {
                self.parse_instruction_operands(mnemonic, cursor.rest, span)?;
                let mnemonic = if mnemonic == Mnemonic::Ret { self.procedures.return_mnemonic() } else { mnemonic };
                self.assemble_or_defer(&Statement::new(mnemonic, prefixes, &self.tree.pending, span))
            }
        }
    }

    /// What must hold before any instruction.
    #[inline]
    pub fn enter_code(&mut self, span: Span) -> Result<()> {
        if self.offset_in_structure().is_some() {
            return Err(codes::MISPLACED
                .at(span, "an instruction cannot stand in a structure")
                .help("close it with ENDS"));
        }
        self.open_segment(span)?;
        self.open_frame();
        Ok(())
    }

    #[inline]
    fn parse_instruction_operands(&mut self, mnemonic: Mnemonic, mut tokens: &[Token], span: Span) -> Result<()> {
        match tokens {
            [_, Token { kind: Kind::Colon, .. }] if self.profile.has_loose_lines => tokens = &tokens[..1],
            [before @ .., comma @ Token { kind: Kind::Comma, .. }] => {
                let problem = codes::SYNTAX.at(comma.span, "an operand should follow this comma");
                self.tolerate(self.profile.ignores_extra_text, problem)?;
                tokens = before;
            }
            _ => {}
        }
        self.parse_operands(tokens, Separator::Comma)?;
        if self.tree.pending.len() > 3 {
            let message = format!("{} has too many operands here", mnemonic.name().to_uppercase());
            return Err(codes::OPERAND_COUNT.at(span, message));
        }
        Ok(())
    }

    /// `PUSH ax bx` is two instructions. A prefix goes with the first.
    fn stack_list(&mut self, mnemonic: Mnemonic, mut prefixes: Prefixes, cursor: Cursor, span: Span) -> Result<()> {
        self.parse_operands(cursor.rest, Separator::Space)?;
        if let Some(comma) = cursor.rest.iter().find(|token| token.kind == Kind::Comma) {
            let message =
                format!("{} takes one operand, or several with only spaces between", mnemonic.name().to_uppercase());
            return Err(codes::OPERAND_COUNT.at(comma.span, message).fix(comma.span, " "));
        }
        let is_alone = self.tree.pending.len() == 1;
        for index in 0..self.tree.pending.len() {
            let operand = self.tree.pending[index];
            let span = if is_alone { span } else { self.tree.span(operand) };
            self.assemble_or_defer(&Statement::new(mnemonic, std::mem::take(&mut prefixes), &[operand], span))?;
        }
        Ok(())
    }

    #[inline]
    pub fn assemble_or_defer(&mut self, statement: &Statement) -> Result<()> {
        match self.assemble(statement) {
            Ok(()) => Ok(()),
            Err(Halt::Forward) => self.defer(statement),
            Err(Halt::Failed(problem)) => Err(problem),
        }
    }

    /// Emits nothing unless every operand is known.
    #[inline]
    pub(super) fn assemble(&mut self, statement: &Statement) -> Outcome<()> {
        // These two are large, so they are filled where they lie.
        let mut line = Evaluated { statement, terms: ArrayVec::new() };
        self.evaluate_operands(&mut line)?;
        if self.is_direct_transfer(&line) {
            return self.transfer(&line);
        }
        let mut instruction = Instruction::new(statement.mnemonic, &[]);
        self.add_operands(&line, &mut instruction)?;
        if !self.rewrite(&mut instruction, &line)? {
            self.emit(&instruction, &line)?;
        }
        Ok(())
    }

    pub(super) fn evaluated<'s>(&mut self, statement: &'s Statement) -> Outcome<Evaluated<'s>> {
        let mut line = Evaluated { statement, terms: ArrayVec::new() };
        self.evaluate_operands(&mut line).map(|()| line)
    }

    #[inline(always)]
    fn evaluate_operands(&mut self, line: &mut Evaluated) -> Outcome<()> {
        for operand in line.statement.operands() {
            line.terms.push(self.evaluate(operand)?);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn emit(&mut self, instruction: &Instruction, line: &Evaluated) -> Result<()> {
        match self.program.instruction(instruction, &self.context.mode, line.statement.span) {
            Ok(_) => Ok(()),
            Err(mismatch) => self.mend(instruction, mismatch, line),
        }
    }

    /// The originals guess a missing size, and MASM 5 lets a register overrule a variable's.
    #[cold]
    fn mend(&mut self, instruction: &Instruction, mismatch: Mismatch, line: &Evaluated) -> Result<()> {
        let implied = self.implied_size(instruction, line).filter(|_| mismatch == Mismatch::SizeMissing);
        if let Some(sized) = implied.and_then(|size| with_memory_size(instruction, Some(size)))
            && self.program.instruction(&sized, &self.context.mode, line.statement.span).is_ok()
        {
            return Ok(());
        }
        let mut problem = self.explain(instruction, mismatch, line);
        if let Some(narrowed) = self.narrowed(instruction)
            && self.program.instruction(&narrowed, &self.context.mode, line.statement.span).is_ok()
        {
            return self.tolerate(true, problem.help("only the low 16 bits are used"));
        }
        let mended = match mismatch {
            Mismatch::SizeMissing => self.with_guessed_size(instruction),
            Mismatch::SizesDiffer { .. } | Mismatch::WrongSize { .. } if self.profile.forgives_sizes => {
                [None, Some(Size::Word)]
                    .into_iter()
                    .filter_map(|size| with_memory_size(instruction, size))
                    .find(|it| encode(it, &self.context.mode).is_ok())
            }
            _ => None,
        };
        let Some(mended) = mended else { return Err(problem) };
        if let Err(mismatch) = self.program.instruction(&mended, &self.context.mode, line.statement.span) {
            return Err(self.explain(&mended, mismatch, line));
        }
        if mismatch != Mismatch::SizeMissing {
            return self.tolerate(true, problem);
        }
        let is_plain = matches!(mended.mnemonic, Mnemonic::Push | Mnemonic::Pop | Mnemonic::Jmp | Mnemonic::Call);
        let is_wide = |operand: &Operand| matches!(operand, Operand::Immediate(it) if it.value.anchor.is_some_and(|anchor| anchor.part == Part::Offset) || it.value.number.abs() > 0xFF);
        if let Some(size) = mended.memory().and_then(|(_, memory)| memory.size)
            && !(is_plain || mended.operands.iter().any(is_wide) || self.profile.guesses_size_silently)
        {
            problem.code = &codes::SIZE_GUESSED;
            problem.message = format!("nothing gives this operand a size, so it is taken as a {}", size.noun());
            self.diagnostics.push(problem);
        } else {
            self.list_guessed_size(&mended, line.statement.span);
        }
        Ok(())
    }

    /// The size that an operator lends to memory that has none: HIGH and LOW give a byte, and OFFSET may give a word.
    fn implied_size(&self, instruction: &Instruction, line: &Evaluated) -> Option<Size> {
        if self.ends_in_byte_of_number(line.statement) {
            return Some(Size::Byte);
        }
        let anchor = instruction.operands.iter().find_map(|operand| match operand {
            Operand::Immediate(number) => number.value.anchor,
            Operand::Memory(memory) => memory.displacement.anchor,
            _ => None,
        });
        let width = if anchor?.part == Part::Offset { self.context.mode.width.size() } else { Size::Word };
        self.profile.offset_gives_size.then_some(width)
    }

    /// Whether the last operand starts with HIGH or LOW, which acts much as BYTE PTR does.
    pub(super) fn ends_in_byte_of_number(&self, statement: &Statement) -> bool {
        let mut expr = statement.operands().last().map(|node| self.tree.expr(node));
        while let Some(Expr::Binary(Binary::Add | Binary::Subtract, first, _) | Expr::Parentheses(first)) = expr {
            expr = Some(self.tree.expr(first));
        }
        matches!(expr, Some(Expr::Unary(Unary::Low | Unary::High, _))) && !statement.mnemonic.is_shift()
    }

    pub(super) fn with_guessed_size(&self, instruction: &Instruction) -> Option<Instruction> {
        let is_stack = matches!(instruction.mnemonic, Mnemonic::Push | Mnemonic::Pop | Mnemonic::Jmp | Mnemonic::Call);
        let usual = match self.profile.default_size.or(is_stack.then_some(Size::Word))? {
            _ if instruction.mnemonic.is_fpu() => Size::Qword,
            Size::Word if self.context.mode.width == Width::Bits32 => Size::Dword,
            size => size,
        };
        let mut guesses = [usual, Size::Word, Size::Dword, Size::Byte]
            .into_iter()
            .filter_map(|size| with_memory_size(instruction, Some(size)));
        guesses.clone().find(|guess| encode(guess, &self.context.mode).is_ok()).or_else(|| guesses.next())
    }

    #[cold]
    pub(super) fn explain(&self, instruction: &Instruction, mismatch: Mismatch, line: &Evaluated) -> Problem {
        let operands: Vec<Span> = line.statement.operands().map(|operand| self.tree.span(operand)).collect();
        let declared =
            |term: &Term| term.symbol.filter(|_| !term.is_cast).map(|symbol| self.symbols[symbol].defined_at);
        let declarations: Vec<Option<Span>> = line.terms.iter().map(declared).collect();
        let spelling = if self.is_ideal() { &Spelling::IDEAL } else { &Spelling::MASM };
        let written = Written {
            sources: self.sources,
            statement: line.statement.span,
            operands: &operands,
            declarations: &declarations,
            spelling,
        };
        let problem = mismatch.explain(instruction, &self.context.mode, &written);
        let is_bracketed_number = |node: &NodeId| matches!(self.tree.expr(*node), Expr::Brackets(_));
        match (line.statement.operands().next().filter(is_bracketed_number), instruction.operands.first()) {
            (Some(node), Some(Operand::Immediate(_))) => {
                let (at, text) = (self.tree.span(node), self.sources.quote(self.tree.span(node)));
                let problem =
                    codes::INVALID_OPERANDS.at(at, "a number in brackets is only that number here, not memory");
                problem.help("name the segment to make it an address").fix(at, format!("ds:{text}"))
            }
            _ => problem,
        }
    }

    pub(super) fn operand_span(&self, line: &Evaluated, position: usize) -> Span {
        line.statement.operands().nth(position).map_or(line.statement.span, |operand| self.tree.span(operand))
    }
}

fn with_memory_size(instruction: &Instruction, size: Option<Size>) -> Option<Instruction> {
    let (position, &memory) = instruction.memory()?;
    let mut changed = instruction.clone();
    changed.operands[position] = Operand::Memory(crate::x86::Memory { size, ..memory });
    Some(changed)
}
