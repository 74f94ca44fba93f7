//! Questions about a mnemonic. The mnemonics themselves are listed in the instruction table.

use super::{Cpu, Mnemonic};

impl Mnemonic {
    /// Knows every spelling: JZ and JE give the same mnemonic. It ends at the Pentium, as the assemblers for DOS do.
    pub fn from_name(lower_case: &[u8]) -> Option<Mnemonic> {
        Mnemonic::from_any_name(lower_case).filter(|mnemonic| mnemonic.cpu() <= Cpu::Pentium)
    }

    pub fn from_any_name(lower_case: &[u8]) -> Option<Mnemonic> {
        Mnemonic::named(str::from_utf8(lower_case).ok()?).filter(|&mnemonic| mnemonic != Mnemonic::Nothing)
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Every word that [`Mnemonic::from_name`] knows.
    pub fn all_names() -> impl Iterator<Item = &'static str> {
        let known = Mnemonic::ALL.iter().filter(|mnemonic| mnemonic.cpu() <= Cpu::Pentium);
        known.flat_map(|mnemonic| mnemonic.names()).copied().filter(|name| !name.is_empty())
    }

    /// The oldest processor that has some form of this instruction.
    pub fn cpu(self) -> Cpu {
        self.forms().iter().map(|form| form.cpu).min().unwrap_or(Cpu::I8086)
    }

    /// The conditional jump that is taken exactly when this one is not.
    pub fn inverse(self) -> Option<Mnemonic> {
        // The table has them in the order of their condition codes, whose lowest bit means "not".
        let first = Mnemonic::Jo as usize;
        self.is_conditional_jump().then(|| Mnemonic::ALL[first + ((self as usize - first) ^ 1)])
    }

    /// The jumps, calls and loops.
    #[inline]
    pub fn is_transfer(self) -> bool {
        (Mnemonic::Jmp..=Mnemonic::Loopdne).contains(&self)
    }

    /// The sixteen jumps on flags. JCXZ is not among them: it has no inverse and no near form.
    #[inline]
    pub fn is_conditional_jump(self) -> bool {
        (Mnemonic::Jo..=Mnemonic::Jg).contains(&self)
    }

    pub fn is_conditional_set(self) -> bool {
        (Mnemonic::Seto..=Mnemonic::Setg).contains(&self)
    }

    pub fn is_conditional_move(self) -> bool {
        (Mnemonic::Cmovo..=Mnemonic::Cmovg).contains(&self)
    }

    /// The jumps on CX or ECX, which are always short.
    #[inline]
    pub fn is_loop(self) -> bool {
        (Mnemonic::Jcxz..=Mnemonic::Loopdne).contains(&self)
    }

    /// The shifts and rotations of one operand.
    #[inline]
    pub fn is_shift(self) -> bool {
        (Mnemonic::Rol..=Mnemonic::Sar).contains(&self)
    }

    #[inline]
    pub fn is_string(self) -> bool {
        (Mnemonic::Movs..=Mnemonic::Outsd).contains(&self)
    }

    #[inline]
    pub fn is_fpu(self) -> bool {
        self >= Mnemonic::Fld
    }
}
