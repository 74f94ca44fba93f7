//! PROTO, which says how a procedure is called, wherever it may be defined. It is what INVOKE goes by.

use super::procedure::Signature;
use crate::diagnostic::{Result, codes};
use crate::dialect::masm::Reader;
use crate::dialect::masm::declare::next_id;
use crate::dialect::masm::expression::{Type, TypeKind};
use crate::dialect::masm::syntax::{Cursor, Language};
use crate::lex::{Kind, Name, Token};

impl Signature {
    pub fn callee_cleans_up(&self) -> bool {
        self.language.callee_cleans_up() && !self.is_open_ended
    }

    fn is_called_like(&self, other: &Signature) -> bool {
        let sizes = self.arguments.iter().map(|argument| argument.ty.size);
        (self.language, self.is_far, self.is_open_ended) == (other.language, other.is_far, other.is_open_ended)
            && sizes.eq(other.arguments.iter().map(|argument| argument.ty.size))
    }
}

impl Reader<'_> {
    pub fn prototype(&mut self, name: Token, mut cursor: Cursor) -> Result<()> {
        let named = cursor.peek().and_then(|word| self.symbols.global(self.key(word.name))?.named_type());
        let ty = match named.filter(|_| cursor.rest.len() == 1) {
            Some(_) => self.type_at(&mut cursor)?,
            None => self.prototype_at(&mut cursor)?,
        };
        let not_one = || codes::BAD_EXPRESSION.at(cursor.last, "this type is not a prototype");
        let distance = self.declare_with_prototype(name, ty)?.ok_or_else(not_one)?;
        self.make_global(name, distance, self.language_of_procedure(name.name).unwrap_or(Language::None));
        self.finish(cursor)
    }

    /// Reads what follows the word PROTO.
    pub fn prototype_at(&mut self, cursor: &mut Cursor) -> Result<Type> {
        self.switches.has_met_masm_6 = true;
        let (mut signature, _) = self.procedure_heading(cursor);
        cursor.eat(Kind::Comma);
        self.variables(cursor, &mut signature.arguments, &mut signature.is_open_ended)?;
        let size = self.context.mode.width.size().bytes() + if signature.is_far { 2 } else { 0 };
        let id = next_id(&self.procedures.prototypes, cursor.last)?;
        self.procedures.prototypes.push(signature);
        Ok(Type { kind: TypeKind::Prototype(id), size })
    }

    pub(super) fn prototype_of(&self, ty: Type) -> Option<&Signature> {
        if let TypeKind::Prototype(id) = ty.kind { self.procedures.prototypes.get(usize::from(id.0)) } else { None }
    }

    /// If the type is a prototype, gives the name its signature, and says whether it is near or far.
    pub fn declare_with_prototype(&mut self, name: Token, ty: Type) -> Result<Option<Type>> {
        let Some(signature) = self.prototype_of(ty).cloned() else { return Ok(None) };
        let distance = if signature.is_far { Type::FAR } else { Type::NEAR };
        self.declare_signature(name, signature).map(|()| Some(distance))
    }

    pub(super) fn declare_signature(&mut self, name: Token, signature: Signature) -> Result<()> {
        match self.procedures.signatures.insert(self.key(name.name), signature.clone()) {
            Some(known) if !known.is_called_like(&signature) => {
                let message = format!("`{}` was declared differently above", self.sources.quote(name.span));
                let problem = codes::DUPLICATE_SYMBOL.at(name.span, message);
                Err(problem.help("a PROC and its PROTO must agree in distance, language and parameters"))
            }
            _ => Ok(()),
        }
    }

    pub fn language_of_procedure(&self, name: Name) -> Option<Language> {
        self.procedures.signatures.get(&self.key(name)).map(|signature| signature.language)
    }
}
