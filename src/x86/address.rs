//! Effective addresses: from `[base + index * scale + displacement]` to the mod, r/m and SIB fields.
//!
//! The 8086 has eight ways to form an address, and r/m picks one. The 386 adds a second table, in which r/m names any
//! register, and a SIB byte for two of them. In both, mod gives the size of the displacement. Each table gives up a
//! cell or two to mean something else, and those cells are the source of every special case here.

use super::Register::{Bp, Bx, Di, Ds, Ebp, Esp, Si, Ss};
use super::{AddressFault, Memory, Mode, Policy, Register, Sib, Size, Width};

/// With mod 00, this r/m is a 16-bit direct address, and not `[BP]`.
const DIRECT_16: u8 = 0b110;
/// With mod 00, this r/m or SIB base is a 32-bit displacement, and not EBP.
const NO_BASE: u8 = 0b101;
/// This r/m, which would be ESP, says that a SIB byte follows.
const HAS_SIB: u8 = 0b100;
/// This SIB index, which would be ESP, says that there is none.
const NO_INDEX: u8 = 0b100;

pub(super) struct Address {
    pub mode: u8,
    pub rm: u8,
    pub sib: Option<Sib>,
    pub displacement: Option<Size>,
}

impl Memory {
    /// The segment register that the address uses when no prefix names another.
    #[inline]
    pub fn default_segment(&self, policy: &Policy) -> Register {
        match (self.base, self.index) {
            (Some(Bp | Ebp | Esp), _) | (_, Some(Bp | Esp)) => Ss,
            (_, Some(Ebp)) if policy.index_ebp_means_stack => Ss,
            _ => Ds,
        }
    }

    /// Turns an index with no base into a base, or both: `[eax*3]` is `[eax+eax*2]`. That saves the four bytes of
    /// displacement that a lone index needs, and is the only way to scale by 3, 5 or 9.
    pub fn split_index(&mut self) {
        match (self.base, self.scale) {
            (None, 1) => self.base = self.index.take(),
            (None, 2 | 3 | 5 | 9) => (self.base, self.scale) = (self.index, self.scale - 1),
            _ => {}
        }
    }

    /// The width of the address, given any that a prefix asks for.
    #[inline]
    pub(super) fn width(&self, asked: Option<Width>, mode: &Mode) -> Result<Width, AddressFault> {
        if let Some(register) = self.base.or(self.index) {
            let width = Width::of(register.size()).ok_or(AddressFault::NotAnAddressRegister(register))?;
            let agrees = self.address_width.or(asked).is_none_or(|stated| stated == width);
            return if agrees { Ok(width) } else { Err(AddressFault::MixedWidths) };
        }
        let stated = self.address_width.or(asked).or(self.displacement_size.and_then(Width::of));
        Ok(stated.unwrap_or_else(|| match self.displacement.as_constant() {
            Some(number) if mode.policy.sizes_address_by_value => {
                if Size::Word.holds(number) {
                    Width::Bits16
                } else {
                    Width::Bits32
                }
            }
            _ => mode.width,
        }))
    }

    #[inline]
    pub(super) fn address(&self, width: Width) -> Result<Address, AddressFault> {
        match width {
            Width::Bits16 => self.address_16(),
            Width::Bits32 => self.address_32(),
        }
    }

    #[inline]
    fn address_16(&self) -> Result<Address, AddressFault> {
        let rm = match (self.base, self.index) {
            (None, None) => return Ok(Address { mode: 0, rm: DIRECT_16, sib: None, displacement: Some(Size::Word) }),
            (Some(Bx), Some(Si)) | (Some(Si), Some(Bx)) => 0b000,
            (Some(Bx), Some(Di)) | (Some(Di), Some(Bx)) => 0b001,
            (Some(Bp), Some(Si)) | (Some(Si), Some(Bp)) => 0b010,
            (Some(Bp), Some(Di)) | (Some(Di), Some(Bp)) => 0b011,
            (Some(Si), None) | (None, Some(Si)) => 0b100,
            (Some(Di), None) | (None, Some(Di)) => 0b101,
            (Some(Bp), None) | (None, Some(Bp)) => 0b110,
            (Some(Bx), None) | (None, Some(Bx)) => 0b111,
            _ => return Err(self.fault_16()),
        };
        if self.index.is_some() && self.scale != 1 {
            return Err(AddressFault::ScaleIn16Bits);
        }
        Ok(self.displaced(rm, None, Width::Bits16, rm == DIRECT_16))
    }

    #[cold]
    fn fault_16(&self) -> AddressFault {
        let mut registers = self.base.into_iter().chain(self.index);
        match registers.find(|register| !matches!(register, Bx | Bp | Si | Di)) {
            Some(register) if register.is_general() && register.size() == Size::Dword => AddressFault::MixedWidths,
            Some(register) => AddressFault::NotAnAddressRegister(register),
            None if matches!(self.base, Some(Bx | Bp)) => AddressFault::TwoBases,
            None => AddressFault::TwoIndexes,
        }
    }

    fn address_32(&self) -> Result<Address, AddressFault> {
        for register in self.base.into_iter().chain(self.index) {
            match register.size() {
                Size::Dword if register.is_general() => {}
                Size::Word if register.is_general() => return Err(AddressFault::MixedWidths),
                _ => return Err(AddressFault::NotAnAddressRegister(register)),
            }
        }
        let (base, index) = match (self.base, self.index) {
            (base, Some(Esp)) if self.scale == 1 && base != Some(Esp) => (Some(Esp), base),
            (_, Some(Esp)) => return Err(AddressFault::EspAsIndex),
            registers => registers,
        };
        let scale = match (index, self.scale) {
            (None, _) => 0,
            (Some(_), 1 | 2 | 4 | 8) => self.scale.ilog2() as u8,
            (Some(_), _) => return Err(AddressFault::BadScale),
        };
        let sib = (index.is_some() || base == Some(Esp)).then(|| Sib {
            scale,
            index: index.map_or(NO_INDEX, Register::number),
            base: base.map_or(NO_BASE, Register::number),
        });
        let rm = if sib.is_some() { HAS_SIB } else { base.map_or(NO_BASE, Register::number) };
        Ok(match base {
            Some(base) => self.displaced(rm, sib, Width::Bits32, base == Ebp),
            None => Address { mode: 0, rm, sib, displacement: Some(Size::Dword) },
        })
    }

    /// Chooses the shortest displacement. Where the cell for "none" means something else, a zero byte stands in.
    #[inline]
    fn displaced(&self, rm: u8, sib: Option<Sib>, width: Width, cell_is_taken: bool) -> Address {
        let (mode, displacement) = match (self.displacement_size, self.displacement.as_constant()) {
            (Some(Size::Byte), _) => (1, Some(Size::Byte)),
            (None, Some(number)) if width.signed(number) == 0 && !cell_is_taken => (0, None),
            (None, Some(number)) if width.fits_signed_byte(number) => (1, Some(Size::Byte)),
            _ => (2, Some(width.size())),
        };
        Address { mode, rm, sib, displacement }
    }
}
