//! Which register of an address is its base, and which its index.

use super::Reader;
use super::sum::{Base, Sum};
use super::symbols::Foresight;
use super::syntax::{Binary, Expression, Node};
use crate::x86::{Memory, Register, Size};

/// The register that is written first is the base, unless it is multiplied.
#[inline]
pub fn place_registers(memory: &mut Memory, sum: &Sum, is_unsplit: bool) -> Option<()> {
    let mut registers = sum.terms.iter().filter_map(|term| match term.base {
        Base::Register(register) => Some((register, term)),
        Base::Place(_) => None,
    });
    let (base, (index, term)) = match (registers.next(), registers.next()) {
        (None, _) => return Some(()),
        (Some(only), None) => (None, only),
        _ if registers.next().is_some() => return None,
        (Some(first), Some(second)) if second.1.weight == 1 && first.1.is_scaled => (Some(second.0), first),
        (Some(first), Some(second)) if first.1.weight == 1 => (Some(first.0), second),
        (Some(first), Some(second)) => (Some(second.0).filter(|_| second.1.weight == 1)?.into(), first),
    };
    (memory.base, memory.index, memory.scale) = (base, Some(index), term.weight.try_into().ok()?);
    let stays_index = is_unsplit && term.is_scaled && term.weight <= 2 && index != Register::Esp;
    if !stays_index && (term.weight == 1 || index.size() == Size::Dword) {
        memory.split_index();
    }
    Some(())
}

impl Reader<'_> {
    /// NASM forgets which register came first once it has added two numbers, and then takes them in the order of the
    /// alphabet: the base is ESI in `[esi+eax+3]`, and EAX in `[esi+eax+1+2]` and `[table+esi+eax+2]`.
    pub(super) fn order_unscaled(&mut self, memory: &mut Memory, address: Expression) {
        if let (Some(base), Some(index), 1) = (memory.base, memory.index, memory.scale)
            && index.name() < base.name()
            && self.adds_numbers(address)
        {
            (memory.base, memory.index) = (Some(index), Some(base));
        }
    }

    /// A label counts as a number, and two that cancel do not count.
    fn adds_numbers(&mut self, expression: Expression) -> bool {
        let (mut sums, mut have_number) = (Vec::new(), Vec::new());
        for index in expression.nodes() {
            let node = self.line.nodes[index].0;
            if self.step(index, &mut sums, Foresight::StandIn).is_err() {
                break;
            }
            let Some((sum, earlier)) = sums.split_last() else { break };
            let is_zero = sum.number == 0 && sum.terms.iter().all(|term| matches!(term.base, Base::Register(_)));
            let has_number = match (node, &have_number[earlier.len()..]) {
                (Node::Binary(Binary::Add | Binary::Subtract), [true, true]) if !is_zero => return true,
                (Node::Binary(Binary::Add | Binary::Subtract), [left, right]) => left != right,
                (Node::Register(_), _) => false,
                (_, operands) => operands.iter().all(|&has| has),
            };
            have_number.truncate(earlier.len());
            have_number.push(has_number);
        }
        false
    }
}
