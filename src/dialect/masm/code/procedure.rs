//! PROC and ENDP, and the names of arguments and local variables.
//!
//! Those names are addresses relative to BP: arguments above the return address, and locals below the saved BP.

use rustc_hash::FxHashMap;

use super::frame::FrameCode;
use crate::diagnostic::{Result, codes, past_limit};
use crate::dialect::masm::Reader;
use crate::dialect::masm::expression::{Term, TermKind, Type, TypeKind};
use crate::dialect::masm::profile::FrameStyle;
use crate::dialect::masm::symbols::{Class, Extent, Scope};
use crate::dialect::masm::syntax::{Cursor, Language, Role};
use crate::lex::{Kind, Name, Token};
use crate::limits;
use crate::source::Span;
use crate::x86::{Mnemonic, Register};

#[derive(Default)]
pub struct Procedures {
    pub(super) open: Vec<Procedure>,
    /// What INVOKE knows about each procedure.
    pub(super) signatures: FxHashMap<Name, Signature>,
    /// Those that are types.
    pub(super) prototypes: Vec<Signature>,
    /// Whether the RET being read is the one that ends the exit code.
    pub(super) is_leaving: bool,
    pub prologue: FrameCode,
    pub epilogue: FrameCode,
}

#[derive(Clone)]
pub(super) struct Signature {
    pub language: Language,
    pub is_far: bool,
    pub arguments: Vec<Variable>,
    /// Whether any number of arguments may follow.
    pub is_open_ended: bool,
}

pub(super) struct Procedure {
    pub name: Token,
    pub signature: Signature,
    scope: Scope,
    has_private_labels: bool,
    pub argument_bytes: u32,
    pub local_bytes: u32,
    pub saved: Vec<Register>,
    pub is_public: bool,
    /// The words between `<` and `>` in its heading.
    pub frame_options: Vec<String>,
    /// Whether its entry code has been made.
    pub is_entered: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    name: Option<Token>,
    pub ty: Type,
    count: Option<u32>,
}

impl Procedure {
    fn new(name: Token, signature: Signature, scope: Scope, has_private_labels: bool) -> Procedure {
        let (argument_bytes, local_bytes, saved, is_entered) = (0, 0, Vec::new(), false);
        Procedure {
            name,
            signature,
            scope,
            has_private_labels,
            argument_bytes,
            local_bytes,
            saved,
            is_public: false,
            frame_options: Vec::new(),
            is_entered,
        }
    }
}

impl Procedures {
    #[inline]
    pub fn scope(&self) -> Option<Scope> {
        self.open.last().map(|procedure| procedure.scope)
    }

    /// The scope of every label, where they are private.
    #[inline]
    pub fn private_scope(&self) -> Option<Scope> {
        self.open.last().filter(|procedure| procedure.has_private_labels).map(|procedure| procedure.scope)
    }

    pub(super) fn return_mnemonic(&self) -> Mnemonic {
        if self.open.last().is_some_and(|procedure| procedure.signature.is_far) {
            Mnemonic::Retf
        } else {
            Mnemonic::Ret
        }
    }

    #[inline]
    pub(super) fn awaits_entry_code(&self) -> bool {
        self.open.last().is_some_and(|procedure| !procedure.is_entered)
    }

    /// The names of those still open, the innermost first.
    pub fn unclosed(&self) -> impl Iterator<Item = Span> {
        self.open.iter().rev().map(|procedure| procedure.name.span)
    }
}

impl Reader<'_> {
    pub fn open_procedure(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        if self.procedures.open.len() >= limits::OPEN_BLOCKS {
            return Err(past_limit(name.span, limits::OPEN_BLOCKS, "procedures open at once"));
        }
        let (signature, visibility) = self.procedure_heading(&mut cursor);
        let here = self.here(if signature.is_far { Type::FAR } else { Type::NEAR }, name.span);
        let defined = here.and_then(|here| self.define_term(name, Class::Procedure, here));
        self.diagnostics.keep(defined).into_iter().for_each(|id| self.end_stretch(id));
        let imitates_masm = self.naming.is_masm51 && self.naming.has_quirks && signature.language != Language::None;
        let has_private_labels = self.naming.has_private_labels
            || imitates_masm
            || self.switches.is_masm_5 && signature.language != Language::None;
        let is_public = visibility.unwrap_or(has_private_labels && !self.linkage.hides_procedures);
        if is_public {
            self.make_public(name, signature.language);
        }
        let (scope, frame_options) = (self.naming.new_scope(), self.frame_options(&mut cursor));
        self.procedures.open.push(Procedure {
            is_public,
            frame_options,
            ..Procedure::new(name, signature, scope, has_private_labels)
        });
        if self.eat_word(&mut cursor, "uses") {
            self.saved_registers(&mut cursor, false)?;
        }
        cursor.eat(Kind::Comma);
        self.eat_word(&mut cursor, "arg");
        if cursor.rest.is_empty() { self.note_signature() } else { self.arguments(cursor) }
    }

    fn frame_options(&self, cursor: &mut Cursor) -> Vec<String> {
        if self.profile.frames != FrameStyle::Microsoft || cursor.eat(Kind::Less).is_none() {
            return Vec::new();
        }
        let words = cursor.take_until(&[Kind::Greater]).iter().filter(|token| token.kind != Kind::Comma);
        let options = words.map(|word| self.sources.quote(word.span).into_owned()).collect();
        cursor.take(1);
        options
    }

    /// The distance, the language and the visibility, in any order.
    pub(super) fn procedure_heading(&mut self, cursor: &mut Cursor) -> (Signature, Option<bool>) {
        let (language, is_far) =
            (self.segments.language, self.in_model(Type { kind: TypeKind::Procedure, size: 0 }) == Type::FAR);
        let (mut signature, mut is_public) =
            (Signature { language, is_far, arguments: Vec::new(), is_open_ended: false }, None);
        // Before a colon the word names a parameter, but those of a prototype need no names.
        let is_prototype = self.sources.text(cursor.last).eq_ignore_ascii_case(b"proto");
        while let Some(word) =
            cursor.peek().filter(|_| is_prototype || cursor.rest.get(1).is_none_or(|next| next.kind != Kind::Colon))
        {
            match self.lower(word) {
                "near" | "near16" | "near32" => signature.is_far = false,
                "far" | "far16" | "far32" => signature.is_far = true,
                "public" | "export" => is_public = Some(true),
                "private" => is_public = Some(false),
                "normal" => {}
                word => match Language::named(word) {
                    Some(language) => signature.language = language,
                    None => break,
                },
            }
            cursor.take(1);
        }
        (signature, is_public)
    }

    fn note_signature(&mut self) -> Result<()> {
        let Some(procedure) = self.procedures.open.last().filter(|_| self.profile.frames == FrameStyle::Microsoft)
        else {
            return Ok(());
        };
        if procedure.signature.language == Language::None && !procedure.signature.arguments.is_empty() {
            let problem = codes::MISPLACED.at(procedure.name.span, "a procedure with parameters needs a language");
            return Err(problem.help("it decides their order: name one after PROC, or as in `.model small, c`"));
        }
        self.declare_signature(procedure.name, procedure.signature.clone())
    }

    pub fn close_procedure(&mut self, name: Option<Token>, cursor: Cursor) -> Result<()> {
        let Some(procedure) = self.procedures.open.pop() else {
            let problem =
                codes::UNBALANCED_BLOCK.at(name.map_or(cursor.last, |name| name.span), "no PROC is open for this ENDP");
            return self.tolerate(
                self.profile.needs_no_frame || self.profile.forgives_stray_directives && name.is_none(),
                problem.help("a procedure starts with `name PROC`, not `name:`"),
            );
        };
        match name.filter(|name| self.key(name.name) != self.key(procedure.name.name)) {
            Some(name) => {
                let open = self.sources.quote(procedure.name.span);
                let problem = codes::UNBALANCED_BLOCK.at(name.span, format!("the procedure that is open is `{open}`"));
                self.tolerate(
                    self.profile.needs_no_frame,
                    problem.label(procedure.name.span, "it starts here").fix(name.span, open),
                )
            }
            None => self.finish(cursor),
        }
    }

    pub fn is_open_procedure(&self, name: Token) -> bool {
        self.procedures.open.last().is_some_and(|open| self.key(open.name.name) == self.key(name.name))
    }

    fn innermost(&mut self, directive: &Cursor) -> Result<&mut Procedure> {
        let outside = || codes::MISPLACED.at(directive.last, "this belongs at the top of a procedure, or of a macro");
        self.procedures.open.last_mut().ok_or_else(outside)
    }

    pub fn uses(&mut self, mut cursor: Cursor) -> Result<()> {
        self.saved_registers(&mut cursor, true)?;
        self.finish(cursor)
    }

    fn saved_registers(&mut self, cursor: &mut Cursor, takes_commas: bool) -> Result<()> {
        let at = cursor.last;
        loop {
            let skipped = usize::from(takes_commas && cursor.is_at(Kind::Comma));
            let Some(Role::Register(register)) = cursor.rest.get(skipped).map(|&token| self.role(token)) else { break };
            self.innermost(cursor)?.saved.push(register);
            cursor.take(1 + skipped);
        }
        if self.innermost(cursor)?.signature.language == Language::None && self.profile.frames == FrameStyle::Borland {
            let problem = codes::MISPLACED.at(at, "USES does nothing in a procedure that has no language");
            self.tolerate(true, problem.help("name one, as in `.model small, c`"))?;
        }
        Ok(())
    }

    pub fn arguments(&mut self, mut cursor: Cursor) -> Result<()> {
        if self.procedures.open.is_empty() {
            return self.outside_procedure(cursor, Self::arguments);
        }
        let procedure = self.innermost(&cursor)?;
        let (mut signature, above, mut in_order) = (procedure.signature.clone(), procedure.argument_bytes, Vec::new());
        self.variables(&mut cursor, &mut in_order, &mut signature.is_open_ended)?;
        signature.arguments.extend(&in_order);
        if signature.arguments.len() > limits::ARGUMENTS {
            return Err(past_limit(cursor.last, limits::ARGUMENTS, "arguments to a procedure"));
        }
        let first = self.context.mode.width.size().bytes() * (2 + u32::from(signature.is_far));
        if !signature.language.pushes_backward() {
            in_order.reverse();
        }
        let mut offset = first.saturating_add(above);
        for argument in in_order {
            self.place_variable(argument, offset.into())?;
            offset = offset.saturating_add(self.room_of(argument));
        }
        let procedure = self.innermost(&cursor)?;
        (procedure.signature, procedure.argument_bytes) = (signature, offset - first);
        self.name_total(&mut cursor, offset - first)?;
        if self.eat_word(&mut cursor, "returns") {
            let mut results = Vec::new();
            self.variables(&mut cursor, &mut results, &mut false)?;
            for result in results {
                self.place_variable(result, offset.into())?;
                offset = offset.saturating_add(self.room_of(result));
            }
        }
        self.note_signature()?;
        self.finish(cursor)
    }

    /// ARG and LOCAL also name offsets for a procedure that is only a label.
    fn outside_procedure(&mut self, cursor: Cursor, read: fn(&mut Self, Cursor) -> Result<()>) -> Result<()> {
        let (signature, _) = self.procedure_heading(&mut Cursor::after(cursor.last, &[]));
        self.procedures.open.push(Procedure::new(
            Token::made_up(Name::NONE, cursor.last),
            signature,
            self.naming.stretch,
            false,
        ));
        let result = read(self, cursor);
        self.procedures.open.pop();
        result
    }

    pub fn local_variables(&mut self, mut cursor: Cursor) -> Result<()> {
        if self.procedures.open.is_empty() {
            return self.outside_procedure(cursor, Self::local_variables);
        }
        if self.innermost(&cursor)?.is_entered && self.profile.frames == FrameStyle::Microsoft {
            let problem = codes::MISPLACED.at(cursor.last, "the procedure has made room for its locals already");
            return Err(problem.help("LOCAL stands just below PROC, before any instruction or label"));
        }
        let (mut total, mut locals) = (self.innermost(&cursor)?.local_bytes, Vec::new());
        self.variables(&mut cursor, &mut locals, &mut false)?;
        if self.profile.frames == FrameStyle::Borland && !self.innermost(&cursor)?.signature.language.pushes_backward()
        {
            locals.reverse();
        }
        for local in locals {
            total = match self.profile.frames {
                FrameStyle::Borland => total.saturating_add(self.room_of(local)),
                FrameStyle::Microsoft => {
                    let alignment = 1 << (local.ty.size | self.context.mode.width.size().bytes()).trailing_zeros();
                    let end = total.saturating_add(local.ty.size.saturating_mul(local.count.unwrap_or(1)));
                    end.checked_next_multiple_of(alignment).unwrap_or(end)
                }
            };
            self.place_variable(local, -i64::from(total))?;
        }
        self.innermost(&cursor)?.local_bytes = total;
        self.name_total(&mut cursor, total)?;
        self.finish(cursor)
    }

    /// `= name` after a list receives its size.
    fn name_total(&mut self, cursor: &mut Cursor, bytes: u32) -> Result<()> {
        if cursor.eat(Kind::Equals).is_some() {
            let name = self.expect_name(cursor)?;
            self.define_term(name, Class::OnStack, Term::number(bytes.into()))?;
        }
        Ok(())
    }

    /// A list of `name[count]:type:count`.
    pub(super) fn variables(
        &mut self,
        cursor: &mut Cursor,
        list: &mut Vec<Variable>,
        is_open_ended: &mut bool,
    ) -> Result<()> {
        while !cursor.rest.is_empty() && !cursor.is_at(Kind::Equals) && self.lower(cursor.rest[0]) != "returns" {
            let name = if cursor.is_at(Kind::Colon) { None } else { Some(self.expect_name(cursor)?) };
            let (mut ty, mut count) =
                (Type::data(self.context.mode.width.size().bytes()), self.bracketed_count(cursor)?);
            if cursor.eat(Kind::Colon).is_some() {
                *is_open_ended = self.eat_word(cursor, "vararg");
                ty = if *is_open_ended { ty } else { self.type_at(cursor)? };
            }
            if cursor.eat(Kind::Colon).is_some() {
                let factor = self.count_at(cursor, &[Kind::Comma, Kind::Equals])?;
                count = Some(count.unwrap_or(1).saturating_mul(factor));
            }
            list.push(Variable { name, ty, count });
            if cursor.eat(Kind::Comma).is_none() {
                break;
            }
        }
        Ok(())
    }

    /// The stack moves by whole words, but an array takes its exact size.
    pub(super) fn room_of(&self, variable: Variable) -> u32 {
        let word = self.context.mode.width.size().bytes();
        match variable.count {
            Some(count) => variable.ty.size.saturating_mul(count),
            None if variable.ty.kind == TypeKind::Far => word + 2,
            None if self.profile.frames == FrameStyle::Borland => variable.ty.size.max(word),
            None => variable.ty.size.max(1).next_multiple_of(word),
        }
    }

    fn place_variable(&mut self, variable: Variable, offset: i64) -> Result<()> {
        let Some(name) = variable.name else { return Ok(()) };
        let known = self.procedures.private_scope().and_then(|scope| self.symbols.find(scope, self.key(name.name)));
        if let Some(known) = known.map(|id| &self.symbols[id]).filter(|known| known.is_defined())
            && self.profile.frames == FrameStyle::Microsoft
        {
            let message = format!("`{}` is already defined", self.sources.quote(name.span));
            return Err(codes::DUPLICATE_SYMBOL.at(name.span, message).label(known.defined_at, "first defined here"));
        }
        let base = Register::general(self.context.mode.width.size(), Register::Bp.number());
        let term = Term { kind: TermKind::Address, ty: variable.ty, base, ..Term::number(offset) };
        let id = self.define_term(name, Class::OnStack, term)?;
        // Only SIZEOF and LENGTHOF see an array's count here.
        let first_size = if self.profile.frames == FrameStyle::Borland { 0 } else { variable.ty.size };
        self.symbols[id].extent =
            Extent { length: 1, first_size, ..Extent::of(variable.count.unwrap_or(1), variable.ty.size) };
        Ok(())
    }
}
