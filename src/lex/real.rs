//! From decimal text to the coprocessor's three formats, correctly rounded.

use rustc_apfloat::ieee::{Double, Single, X87DoubleExtended};
use rustc_apfloat::{Float, Round, Status};

use crate::x86::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RealFault {
    Malformed,
    /// Reals have 4, 8 or 10 bytes.
    NoSuchSize,
    TooLarge,
}

/// A real number's bits, lowest byte first when stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Real {
    pub bits: u128,
    /// Whether it is so small that it lost precision, or became zero.
    pub is_denormal: bool,
}

impl Real {
    /// The conversion takes time that grows with the square of the digits.
    pub const MOST_CHARACTERS: usize = 400;

    pub fn parse(text: &[u8], negative: bool, size: Size) -> Result<Real, RealFault> {
        let text: String = text.iter().filter(|&&byte| byte != b'_').map(|&byte| char::from(byte)).collect();
        if text.len() > Real::MOST_CHARACTERS || text.parse::<f64>().is_err() {
            return Err(RealFault::Malformed);
        }
        match size {
            Size::Dword => Real::convert::<Single>(&text, negative),
            Size::Qword => Real::convert::<Double>(&text, negative),
            Size::Tbyte => Real::convert::<X87DoubleExtended>(&text, negative),
            _ => Err(RealFault::NoSuchSize),
        }
    }

    /// For any format. The text is in the syntax of C, decimal or hexadecimal.
    pub fn convert<F: Float>(text: &str, negative: bool) -> Result<Real, RealFault> {
        let parsed = F::from_str_r(text, Round::NearestTiesToEven).map_err(|_| RealFault::Malformed)?;
        if parsed.status.contains(Status::OVERFLOW) {
            return Err(RealFault::TooLarge);
        }
        let is_denormal = parsed.value.is_denormal() || parsed.status.contains(Status::UNDERFLOW);
        Ok(Real { bits: if negative { -parsed.value } else { parsed.value }.to_bits(), is_denormal })
    }
}
