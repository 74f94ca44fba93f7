//! Every row of the table, with random operands, read back by a decoder that shares nothing with it.

use std::collections::HashSet;

use iced_x86::{Decoder, DecoderOptions, OpKind};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::form::Choice;
use super::*;
use crate::value::Value;

const TRIES_PER_ROW: usize = 60;
static POLICIES: [Policy; 4] = [Policy::TASM, Policy::MASM, Policy::A86, Policy::NASM];

struct Dice(TestRng);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()]
    }

    fn register(&mut self, wanted: impl Fn(&Register) -> bool) -> Operand {
        Operand::Register(self.pick(&Register::ALL.iter().copied().filter(wanted).collect::<Vec<_>>()))
    }

    /// Leans towards the edges between one size of field and the next.
    fn number(&mut self, size: Size) -> Value {
        let any = i64::from(self.0.next_u32());
        let number = self.pick(&[0, 1, 3, 127, 128, -1, -128, -129, any % 256, any, any]);
        Value::constant(if size.holds(number) { number } else { number.rem_euclid(1 << size.bits()) })
    }

    fn memory(&mut self, size: Option<Size>, width: Width) -> Memory {
        use Register::*;
        let (bases, indexes, scales): (&[_], &[_], &[_]) = match width {
            Width::Bits16 => (&[Bx, Bp], &[Si, Di], &[1]),
            Width::Bits32 => {
                (&[Eax, Ecx, Edx, Ebx, Esp, Ebp, Esi, Edi], &[Eax, Ecx, Edx, Ebx, Ebp, Esi, Edi], &[1, 2, 4, 8])
            }
        };
        let (segment, base, index) = (self.pick(&[Es, Cs, Ss, Ds, Fs, Gs]), self.pick(bases), self.pick(indexes));
        Memory {
            size,
            segment: self.pick(&[None, Some(segment)]),
            base: self.pick(&[None, Some(base), Some(base)]),
            index: self.pick(&[None, Some(index)]),
            scale: self.pick(scales),
            displacement: self.number(width.size()),
            address_width: Some(width),
            ..Memory::default()
        }
    }

    fn operand(&mut self, slot: Slot, width: Width, address_width: Width) -> Operand {
        let size = slot.size(width);
        let general = |register: &Register| register.is_general() && size.is_none_or(|size| register.size() == size);
        let named = |start: &'static str| move |register: &Register| register.name().starts_with(start);
        let memory = self.memory(size, address_width);
        let implied = |number| Memory {
            base: Register::general(address_width.size(), number),
            index: None,
            displacement: Value::ZERO,
            ..memory
        };
        match slot.role {
            Role::Rm | Role::NearIndirect if self.pick(&[true, false]) => self.register(general),
            Role::Reg | Role::RmRegister | Role::RegAndRm | Role::InOpcode => self.register(general),
            Role::Accumulator => self.register(|register| general(register) && register.number() == 0),
            Role::Segment => self.register(|register| register.is_segment() && *register != Register::Cs),
            Role::Control => self.register(named("cr")),
            Role::Debug => self.register(named("dr")),
            Role::Test => self.register(named("tr")),
            Role::StackRegister => self.register(named("st")),
            Role::Fixed(register) => Operand::Register(register),
            Role::Counter => Operand::Register(Register::general(address_width.size(), 1).unwrap()),
            Role::Rm | Role::RmMemory => Operand::Memory(memory),
            Role::NearIndirect => Operand::Memory(Memory { far: Some(false), ..memory }),
            Role::FarIndirect => Operand::Memory(Memory { far: Some(true), size: None, ..memory }),
            Role::Direct => Operand::Memory(Memory { base: None, index: None, ..memory }),
            Role::Source => Operand::Memory(implied(if slot.extent == Extent::Only(Size::Byte) { 3 } else { 6 })),
            Role::Destination => Operand::Memory(Memory { segment: None, ..implied(7) }),
            Role::Immediate => Operand::immediate(self.number(size.unwrap())),
            Role::SignedByte => Operand::immediate(Value::constant(i64::from(self.0.next_u32() as i8))),
            Role::Literal(number) => Operand::immediate(Value::constant(number.into())),
            Role::Escape => Operand::immediate(Value::constant(i64::from(self.0.next_u32() % 8))),
            Role::Relative => {
                let reach = if size == Some(Size::Byte) { Reach::Short } else { Reach::Near };
                Operand::Target(Target { address: Value::constant(self.pick(&[0, 1, 77, 127])), reach })
            }
            Role::FarPointer => {
                let (segment, offset) = (self.number(Size::Word), self.number(width.size()));
                Operand::FarPointer(FarPointer { segment, offset, width: Some(width) })
            }
        }
    }
}

/// The bytes of an instruction that lies at address 0.
fn finished_bytes(encoding: &Encoding) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoding.write(&mut bytes);
    assert_eq!(bytes.len(), encoding.len() as usize);
    assert_eq!(encoding.parts().map(|field| field.size.bytes()).sum::<u32>(), encoding.len());
    for field in encoding.open_fields() {
        let distance = (field.value.number - i64::from(encoding.len())).to_le_bytes();
        let size = field.size.bytes() as usize;
        bytes[usize::from(field.at)..][..size].copy_from_slice(&distance[..size]);
    }
    bytes
}

fn name_of(thing: impl std::fmt::Debug) -> String {
    format!("{thing:?}").to_lowercase()
}

/// The names under which the decoder may know an instruction.
fn decoder_names(instruction: &Instruction, width: Width) -> Vec<String> {
    use Mnemonic::*;
    let mnemonic = instruction.mnemonic;
    let name = mnemonic.name();
    let wide = if width == Width::Bits32 { "d" } else { "" };
    let size = instruction.memory().and_then(|(_, memory)| memory.size);
    vec![match mnemonic {
        Pusha | Popa | Pushf | Popf | Iret => format!("{name}{wide}"),
        Pushaw | Popaw | Pushfw | Popfw | Iretw | Pushw | Pushd | Enterw | Enterd | Leavew | Leaved | Retw | Retd
        | Retn | Retfw | Retfd => name[..name.len() - 1].into(),
        Loopw | Loopwe | Loopwne | Loopd | Loopde | Loopdne => format!("loop{}", &name[5..]),
        Movs | Cmps | Stos | Lods | Scas | Ins | Outs => format!("{name}{}", &size.unwrap().noun()[..1]),
        Fadd | Fmul | Fsub | Fsubr | Fdiv | Fdivr if instruction.operands.is_empty() => format!("{name}p"),
        Xlat => "xlatb".into(),
        Int => return vec!["int".into(), "int3".into()],
        Xchg => return vec!["xchg".into(), "nop".into()],
        // The decoder sees the WAIT as an instruction of its own.
        Feni | Fdisi | Fclex | Finit | Fsetpm | Fstcw | Fstsw | Fstenv | Fsave => format!("fn{}", &name[1..]),
        _ => name.into(),
    }]
}

fn is_same_operand(operand: &Operand, decoded: &iced_x86::Instruction, position: u32, encoding: &Encoding) -> bool {
    let low = |number: i64, size: Size| number as u64 & (u64::MAX >> (64 - size.bits()));
    let register_name = |register: Option<Register>| register.map_or("none", Register::name);
    let kind = decoded.op_kind(position);
    match *operand {
        Operand::Register(register) if kind == OpKind::Register => {
            // A selector is 16 bits, in whichever register it lies.
            let holds_selector = encoding.form.slots.iter().any(|slot| {
                matches!(slot.role, Role::Rm | Role::Reg | Role::RmRegister) && matches!(slot.extent, Extent::Only(_))
            });
            let name = name_of(decoded.op_register(position));
            name == register.name()
                || holds_selector && name.trim_start_matches('e') == register.name().trim_start_matches('e')
        }
        Operand::Register(_) => false,
        Operand::Immediate(immediate) => {
            let size = match kind {
                OpKind::Immediate8 | OpKind::Immediate8_2nd => Size::Byte,
                OpKind::Immediate16 | OpKind::Immediate8to16 => Size::Word,
                OpKind::Immediate32 | OpKind::Immediate8to32 => Size::Dword,
                _ => return false,
            };
            size.holds(immediate.value.number)
                && low(decoded.immediate(position) as i64, size) == low(immediate.value.number, size)
        }
        Operand::Target(target) => decoded.near_branch_target() == target.address.number as u64,
        Operand::FarPointer(pointer) => {
            let (wanted, offset) = match pointer.width {
                Some(Width::Bits16) => (OpKind::FarBranch16, decoded.far_branch16().into()),
                _ => (OpKind::FarBranch32, decoded.far_branch32()),
            };
            kind == wanted
                && u64::from(offset) == low(pointer.offset.number, pointer.width.unwrap().size())
                && decoded.far_branch_selector() == pointer.segment.number as u16
        }
        Operand::Memory(memory) => {
            let width = memory.address_width.unwrap();
            let segment = memory.segment.unwrap_or(memory.default_segment(&Policy::NASM));
            let has_segment = name_of(decoded.memory_segment()) == segment.name();
            let reads_selector = matches!(decoded.mnemonic(), iced_x86::Mnemonic::Lar | iced_x86::Mnemonic::Lsl);
            let size = if reads_selector { Some(Size::Word) } else { memory.size };
            let has_size = size.is_none_or(|size| decoded.memory_size().size() == size.bytes() as usize);
            let has_address = match kind {
                OpKind::MemorySegSI | OpKind::MemorySegESI => {
                    has_segment && name_of(kind) == format!("memoryseg{}", register_name(memory.base))
                }
                OpKind::MemoryESDI | OpKind::MemoryESEDI => {
                    name_of(kind) == format!("memoryes{}", register_name(memory.base))
                }
                OpKind::Memory => {
                    let (base, index) = match (memory.base, memory.index) {
                        (None, index) if width == Width::Bits16 => (index, None),
                        registers => registers,
                    };
                    let decoded_index = name_of(decoded.memory_index()).replace("al", "none");
                    (has_segment || decoded.mnemonic() == iced_x86::Mnemonic::Lea)
                        && name_of(decoded.memory_base()) == register_name(base)
                        && decoded_index == register_name(index)
                        && (index.is_none() || decoded.memory_index_scale() == u32::from(memory.scale))
                        && low(decoded.memory_displacement32().into(), width.size())
                            == low(memory.displacement.number, width.size())
                }
                _ => false,
            };
            has_size && has_address
        }
    }
}

fn check(instruction: &Instruction, encoding: &Encoding, mode: &Mode, width: Width) {
    use Mnemonic::*;
    let bytes = finished_bytes(encoding);
    let context = || format!("{instruction:?} in {:?} code gave {bytes:02X?}", mode.width);
    let (waits, code) = bytes.split_at(encoding.waits.into());
    assert!(waits.iter().all(|&byte| byte == 0x9B));
    let options = DecoderOptions::OLD_FPU | DecoderOptions::MOV_TR;
    let decoded = Decoder::new(mode.width.bits(), code, options).decode();
    assert_eq!(decoded.len(), code.len(), "{}", context());

    let mut operands: Vec<Operand> = instruction.operands.to_vec();
    let name = name_of(decoded.mnemonic());
    if instruction.mnemonic == Esc {
        let Operand::Immediate(code) = operands[0] else { unreachable!() };
        let wanted = ["fadd", "fmul", "fcom", "fcomp", "fsub", "fsubr", "fdiv", "fdivr"][code.value.number as usize];
        return assert_eq!(name, wanted, "{}", context());
    }
    assert!(decoder_names(instruction, width).contains(&name), "{} is {name}", context());

    // Bring the written operands into the shape in which the decoder lists them.
    let [top, next] = [Register::St0, Register::St1].map(Operand::Register);
    let count = decoded.op_count() as usize;
    match (instruction.mnemonic, &operands[..]) {
        (Xchg, [a, b]) if name == "nop" => return assert_eq!(a, b),
        (Int, [number]) if name == "int3" => return assert_eq!(*number, Operand::immediate(Value::constant(3))),
        (Ret | Retn | Retw | Retd | Retf | Retfw | Retfd, [popped]) if count == 0 => {
            return assert_eq!(*popped, Operand::immediate(Value::ZERO));
        }
        (Imul, [register, _]) if count == 3 => operands.insert(0, *register),
        (Fxch | Fcom | Fcomp | Fucom | Fucomp, []) => operands = vec![top, next],
        (mnemonic, []) if (Fcomi..=Fcmovnu).contains(&mnemonic) => operands = vec![top, next],
        (mnemonic, []) if mnemonic.is_fpu() && count == 2 => operands = vec![next, top],
        (Faddp | Fmulp | Fsubp | Fsubrp | Fdivp | Fdivrp, [_]) => operands.push(top),
        (mnemonic, [Operand::Register(_)]) if mnemonic.is_fpu() && count == 2 => operands.insert(0, top),
        (mnemonic, [_, _]) if mnemonic.is_loop() => {
            let Some(Operand::Register(counter)) = operands.pop() else { unreachable!() };
            assert!(name_of(decoded.code()).ends_with(&format!("_{}", counter.name())), "{}", context());
        }
        _ => {}
    }
    // LODS lists its accumulator first.
    let first = u32::from(matches!(instruction.mnemonic, Lods | Scas));
    let agrees = |operands: &[Operand]| {
        (first..).zip(operands).all(|(position, operand)| is_same_operand(operand, &decoded, position, encoding))
    };
    let commutes = matches!(instruction.mnemonic, Xchg | Test | Fxch);
    let reversed: Vec<Operand> = operands.iter().rev().copied().collect();
    assert!(agrees(&operands) || commutes && agrees(&reversed), "{} is {:?}", context(), decoded.code());

    // Where no operand shows a width, the decoder's description of the opcode does.
    let code_name = name_of(decoded.code());
    let opcode_name = code_name.split('_').next().unwrap();
    if let Some(letter @ ("w" | "d")) = opcode_name.strip_prefix(name.as_str()).map(|rest| rest.trim_start_matches('n'))
    {
        assert_eq!(letter, &width.size().noun()[..1], "{} is {code_name}", context());
    }
    if let Some(width) = encoding.form.address_width {
        assert_eq!(code_name.contains("ecx"), width == Width::Bits32, "{} is {code_name}", context());
    }
}

#[test]
fn every_row_decodes_to_the_instruction_that_was_encoded() {
    let mut dice = Dice(TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let widths = [Width::Bits16, Width::Bits32];
    for &mnemonic in Mnemonic::ALL.iter().filter(|&&mnemonic| mnemonic != Mnemonic::Nothing) {
        for form in mnemonic.forms() {
            // Only the 8086 reads 0Fh as POP CS, and the decoder does not model it.
            if mnemonic == Mnemonic::Pop && form.opcode == 0x0F {
                continue;
            }
            let mut checked_in = HashSet::new();
            for _ in 0..TRIES_PER_ROW {
                let policy = &POLICIES[dice.pick(&[0, 1, 2, 3])];
                let mode = Mode { width: dice.pick(&widths), cpu: Cpu::Pentium4, privileged: true, policy };
                let heeds_width =
                    form.slots.iter().any(|slot| slot.extent == Extent::Full && slot.role != Role::SignedByte);
                let free_width = if heeds_width { dice.pick(&widths) } else { mode.width };
                let (width, address_width) = (form.operand_width.unwrap_or(free_width), dice.pick(&widths));
                let operands: Vec<_> =
                    form.slots.iter().map(|&slot| dice.operand(slot, width, address_width)).collect();
                let mut instruction = Instruction::new(mnemonic, &operands);
                if operands.iter().all(|operand| operand.size().is_none()) {
                    instruction.prefixes.push(Prefix::OperandSize(width));
                }
                // Here TASM's bytes are wrong on purpose: it drops an SS: that the processor needs.
                let memory = instruction.memory().map(|(_, memory)| *memory).unwrap_or_default();
                if memory.default_segment(policy) != memory.default_segment(&Policy::NASM) {
                    continue;
                }
                let of_row = instruction.encodings(&mode).find(|encoding| std::ptr::eq(encoding.form, form));
                let of_row = of_row.unwrap_or_else(|| panic!("{form:?} refuses {instruction:?}"));
                check(&instruction, &of_row, &mode, width);
                // The TASM presets take only a word register after SLDT and its kin.
                if let Ok(chosen) = encode(&instruction, &mode) {
                    check(&instruction, &chosen, &mode, width);
                    let is_a_habit = policy.passes_over(form, &operands)
                        || matches!(chosen.form.choice, Some(Choice::SizedSystemStore | Choice::SizedSegmentLoad));
                    assert!(chosen.len() <= of_row.len() || is_a_habit, "{instruction:?} missed a shorter row");
                } else {
                    assert!(matches!(mnemonic, Mnemonic::Sldt | Mnemonic::Str | Mnemonic::Smsw), "{instruction:?}");
                }
                checked_in.insert(mode.width);
            }
            assert_eq!(checked_in.len(), 2, "{form:?} was not tried in both widths of code");
        }
    }
}

#[test]
fn an_inverse_jump_differs_in_the_lowest_bit_of_its_opcode() {
    let jumps: Vec<_> = Mnemonic::ALL.iter().filter_map(|&jump| Some((jump, jump.inverse()?))).collect();
    assert_eq!(jumps.len(), 16);
    for (jump, inverse) in jumps {
        assert_eq!(jump.forms()[0].opcode ^ 1, inverse.forms()[0].opcode);
    }
}
