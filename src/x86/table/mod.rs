//! The instruction table: every mnemonic, its spellings, and its rows.
//!
//! It reads like Intel's manual. `row(0x8D, &[R, M])` is `8D /r  LEA r, m`; `.digit(5)` is `/5`; `.since` names the
//! first processor to have the row; `.o32()` and `.a16()` fix the operand or the address width. The encoder takes the
//! first row that fits, so a short form stands before a long one that means the same.

mod families;
mod slots;

use families::*;
use slots::*;

use super::Cpu::{I186, I286, I386, I486, Pentium, Pentium4, PentiumPro};
use super::form::Synchrony::{Control, LoadState, NoWait, SaveState, SetProtectedMode, StoreWord};
use super::form::{Choice, Form, row};

macro_rules! instructions {
    ($($mnemonic:ident $($name:literal)+ = $rows:expr;)*) => {
        /// The order is the table's, in which kindred instructions stand together.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Mnemonic { $($mnemonic,)* }

        impl Mnemonic {
            pub const ALL: &[Mnemonic] = &[$(Mnemonic::$mnemonic,)*];

            #[inline]
            pub fn forms(self) -> &'static [Form] {
                static FORMS: [&[Form]; Mnemonic::ALL.len()] = [$(&$rows,)*];
                FORMS[self as usize]
            }

            /// Its spellings, the usual one first.
            pub fn names(self) -> &'static [&'static str] {
                match self { $(Mnemonic::$mnemonic => &[$($name),+],)* }
            }

            pub(super) fn named(name: &str) -> Option<Mnemonic> {
                match name { $($($name)|+ => Some(Mnemonic::$mnemonic),)* _ => None }
            }
        }
    };
}

instructions! {
    // A line with prefixes alone.
    Nothing "" = [Form { opcode_len: 0, ..row(0, &[]) }];

    // Moving data.
    Mov "mov" = MOV;
    Xchg "xchg" = XCHG;
    Movzx "movzx" = extend(0x0FB6);
    Movsx "movsx" = extend(0x0FBE);
    Lea "lea" = [row(0x8D, &[R, M])];
    Les "les" = [row(0xC4, &[R, M_POINTER])];
    Lds "lds" = [row(0xC5, &[R, M_POINTER])];
    Lss "lss" = [row(0x0FB2, &[R, M_POINTER]).since(I386)];
    Lfs "lfs" = [row(0x0FB4, &[R, M_POINTER]).since(I386)];
    Lgs "lgs" = [row(0x0FB5, &[R, M_POINTER]).since(I386)];
    Xlat "xlat" = [row(0xD7, &[]), row(0xD7, &[BYTE_TABLE])];
    Xlatb "xlatb" = [row(0xD7, &[])];
    In "in" = [row(0xE4, &[AL, IB]), row(0xE5, &[ACC, IB]), row(0xEC, &[AL, DX]), row(0xED, &[ACC, DX])];
    Out "out" = [row(0xE6, &[IB, AL]), row(0xE7, &[IB, ACC]), row(0xEE, &[DX, AL]), row(0xEF, &[DX, ACC])];
    Bswap "bswap" = [row(0x0FC8, &[PLUS_R32]).o32().since(I486)];
    Xadd "xadd" = exchange_and(0x0FC0);
    Cmpxchg "cmpxchg" = exchange_and(0x0FB0);
    Cmpxchg8b "cmpxchg8b" = [row(0x0FC7, &[M64_ONLY]).digit(1).since(Pentium)];

    // The stack.
    Push "push" = PUSH;
    Pushw "pushw" = all_o16(PUSH);
    Pushd "pushd" = all_o32(PUSH);
    Pop "pop" = POP;
    Pusha "pusha" = [row(0x60, &[]).since(I186)];
    Pushaw "pushaw" = [row(0x60, &[]).since(I186).o16()];
    Pushad "pushad" = [row(0x60, &[]).o32()];
    Popa "popa" = [row(0x61, &[]).since(I186)];
    Popaw "popaw" = [row(0x61, &[]).since(I186).o16()];
    Popad "popad" = [row(0x61, &[]).o32()];
    Pushf "pushf" = [row(0x9C, &[])];
    Pushfw "pushfw" = [row(0x9C, &[]).o16()];
    Pushfd "pushfd" = [row(0x9C, &[]).o32()];
    Popf "popf" = [row(0x9D, &[])];
    Popfw "popfw" = [row(0x9D, &[]).o16()];
    Popfd "popfd" = [row(0x9D, &[]).o32()];
    Enter "enter" = [row(0xC8, &[IW, IB]).since(I186)];
    Enterw "enterw" = [row(0xC8, &[IW, IB]).since(I186).o16()];
    Enterd "enterd" = [row(0xC8, &[IW, IB]).o32()];
    Leave "leave" = [row(0xC9, &[]).since(I186)];
    Leavew "leavew" = [row(0xC9, &[]).since(I186).o16()];
    Leaved "leaved" = [row(0xC9, &[]).o32()];

    // Arithmetic and logic.
    Add "add" = arithmetic(0);
    Or "or" = arithmetic(1);
    Adc "adc" = arithmetic(2);
    Sbb "sbb" = arithmetic(3);
    And "and" = arithmetic(4);
    Sub "sub" = arithmetic(5);
    Xor "xor" = arithmetic(6);
    Cmp "cmp" = arithmetic(7);
    Test "test" = TEST;
    Inc "inc" = step(0);
    Dec "dec" = step(1);
    Not "not" = unary(2);
    Neg "neg" = unary(3);
    Mul "mul" = unary(4);
    Imul "imul" = IMUL;
    Div "div" = unary(6);
    Idiv "idiv" = unary(7);
    Cbw "cbw" = [row(0x98, &[]).o16()];
    Cwde "cwde" = [row(0x98, &[]).o32()];
    Cwd "cwd" = [row(0x99, &[]).o16()];
    Cdq "cdq" = [row(0x99, &[]).o32()];
    Daa "daa" = [row(0x27, &[])];
    Das "das" = [row(0x2F, &[])];
    Aaa "aaa" = [row(0x37, &[])];
    Aas "aas" = [row(0x3F, &[])];
    Aam "aam" = [row(0xD40A, &[]), row(0xD4, &[IB])];
    Aad "aad" = [row(0xD50A, &[]), row(0xD5, &[IB])];

    // Shifts and bits.
    Rol "rol" = shift(0);
    Ror "ror" = shift(1);
    Rcl "rcl" = shift(2);
    Rcr "rcr" = shift(3);
    Shl "shl" "sal" = shift(4);
    Shr "shr" = shift(5);
    Sar "sar" = shift(7);
    Shld "shld" = double_shift(0x0FA4);
    Shrd "shrd" = double_shift(0x0FAC);
    Bt "bt" = bit_test(4);
    Bts "bts" = bit_test(5);
    Btr "btr" = bit_test(6);
    Btc "btc" = bit_test(7);
    Bsf "bsf" = [row(0x0FBC, &[R, RM]).since(I386)];
    Bsr "bsr" = [row(0x0FBD, &[R, RM]).since(I386)];

    // Flags.
    Cmc "cmc" = [row(0xF5, &[])];
    Clc "clc" = [row(0xF8, &[])];
    Stc "stc" = [row(0xF9, &[])];
    Cli "cli" = [row(0xFA, &[])];
    Sti "sti" = [row(0xFB, &[])];
    Cld "cld" = [row(0xFC, &[])];
    Std "std" = [row(0xFD, &[])];
    Sahf "sahf" = [row(0x9E, &[])];
    Lahf "lahf" = [row(0x9F, &[])];
    Salc "salc" = [row(0xD6, &[])];
    Seto "seto" = set_if(0x0);
    Setno "setno" = set_if(0x1);
    Setb "setb" "setc" "setnae" = set_if(0x2);
    Setae "setae" "setnb" "setnc" = set_if(0x3);
    Sete "sete" "setz" = set_if(0x4);
    Setne "setne" "setnz" = set_if(0x5);
    Setbe "setbe" "setna" = set_if(0x6);
    Seta "seta" "setnbe" = set_if(0x7);
    Sets "sets" = set_if(0x8);
    Setns "setns" = set_if(0x9);
    Setp "setp" "setpe" = set_if(0xA);
    Setnp "setnp" "setpo" = set_if(0xB);
    Setl "setl" "setnge" = set_if(0xC);
    Setge "setge" "setnl" = set_if(0xD);
    Setle "setle" "setng" = set_if(0xE);
    Setg "setg" "setnle" = set_if(0xF);

    // Jumps, calls and interrupts.
    Jmp "jmp" = JMP;
    Call "call" = CALL;
    Jo "jo" = jump_if(0x0);
    Jno "jno" = jump_if(0x1);
    Jb "jb" "jc" "jnae" = jump_if(0x2);
    Jae "jae" "jnb" "jnc" = jump_if(0x3);
    Je "je" "jz" = jump_if(0x4);
    Jne "jne" "jnz" = jump_if(0x5);
    Jbe "jbe" "jna" = jump_if(0x6);
    Ja "ja" "jnbe" = jump_if(0x7);
    Js "js" = jump_if(0x8);
    Jns "jns" = jump_if(0x9);
    Jp "jp" "jpe" = jump_if(0xA);
    Jnp "jnp" "jpo" = jump_if(0xB);
    Jl "jl" "jnge" = jump_if(0xC);
    Jge "jge" "jnl" = jump_if(0xD);
    Jle "jle" "jng" = jump_if(0xE);
    Jg "jg" "jnle" = jump_if(0xF);
    Jcxz "jcxz" = [row(0xE3, &[REL8]).a16()];
    Jecxz "jecxz" = [row(0xE3, &[REL8]).a32()];
    Loop "loop" = count_down(0xE2);
    Loope "loope" "loopz" = count_down(0xE1);
    Loopne "loopne" "loopnz" = count_down(0xE0);
    Loopw "loopw" = [row(0xE2, &[REL8]).a16()];
    Loopwe "loopwe" "loopwz" "loopew" "loopzw" = [row(0xE1, &[REL8]).a16()];
    Loopwne "loopwne" "loopwnz" "loopnew" "loopnzw" = [row(0xE0, &[REL8]).a16()];
    Loopd "loopd" = [row(0xE2, &[REL8]).a32()];
    Loopde "loopde" "loopdz" "looped" "loopzd" = [row(0xE1, &[REL8]).a32()];
    Loopdne "loopdne" "loopdnz" "loopned" "loopnzd" = [row(0xE0, &[REL8]).a32()];
    Ret "ret" = ret(0xC2);
    Retn "retn" = ret(0xC2);
    Retw "retw" "retnw" = all_o16(ret(0xC2));
    Retd "retd" "retnd" = all_o32(ret(0xC2));
    Retf "retf" = ret(0xCA);
    Retfw "retfw" = all_o16(ret(0xCA));
    Retfd "retfd" = all_o32(ret(0xCA));
    Int "int" = [row(0xCC, &[THREE]).choice(Choice::Breakpoint), row(0xCD, &[IB])];
    Int3 "int3" = [row(0xCC, &[])];
    Into "into" = [row(0xCE, &[])];
    Int1 "int1" "icebp" = [row(0xF1, &[]).since(I386)];
    Iret "iret" = [row(0xCF, &[])];
    Iretw "iretw" = [row(0xCF, &[]).o16()];
    Iretd "iretd" = [row(0xCF, &[]).o32()];
    Bound "bound" = [row(0x62, &[R, M_PAIR]).since(I186)];

    // Strings.
    Movs "movs" = [row(0xA4, &[DESTINATION8, SOURCE8]), row(0xA5, &[DESTINATION, SOURCE])];
    Movsb "movsb" = [row(0xA4, &[])];
    Movsw "movsw" = [row(0xA5, &[]).o16()];
    Movsd "movsd" = [row(0xA5, &[]).o32()];
    Cmps "cmps" = [row(0xA6, &[SOURCE8, DESTINATION8]), row(0xA7, &[SOURCE, DESTINATION])];
    Cmpsb "cmpsb" = [row(0xA6, &[])];
    Cmpsw "cmpsw" = [row(0xA7, &[]).o16()];
    Cmpsd "cmpsd" = [row(0xA7, &[]).o32()];
    Stos "stos" = [row(0xAA, &[DESTINATION8]), row(0xAB, &[DESTINATION])];
    Stosb "stosb" = [row(0xAA, &[])];
    Stosw "stosw" = [row(0xAB, &[]).o16()];
    Stosd "stosd" = [row(0xAB, &[]).o32()];
    Lods "lods" = [row(0xAC, &[SOURCE8]), row(0xAD, &[SOURCE])];
    Lodsb "lodsb" = [row(0xAC, &[])];
    Lodsw "lodsw" = [row(0xAD, &[]).o16()];
    Lodsd "lodsd" = [row(0xAD, &[]).o32()];
    Scas "scas" = [row(0xAE, &[DESTINATION8]), row(0xAF, &[DESTINATION])];
    Scasb "scasb" = [row(0xAE, &[])];
    Scasw "scasw" = [row(0xAF, &[]).o16()];
    Scasd "scasd" = [row(0xAF, &[]).o32()];
    Ins "ins" = [row(0x6C, &[DESTINATION8, DX]).since(I186), row(0x6D, &[DESTINATION, DX]).since(I186)];
    Insb "insb" = [row(0x6C, &[]).since(I186)];
    Insw "insw" = [row(0x6D, &[]).since(I186).o16()];
    Insd "insd" = [row(0x6D, &[]).o32()];
    Outs "outs" = [row(0x6E, &[DX, SOURCE8]).since(I186), row(0x6F, &[DX, SOURCE]).since(I186)];
    Outsb "outsb" = [row(0x6E, &[]).since(I186)];
    Outsw "outsw" = [row(0x6F, &[]).since(I186).o16()];
    Outsd "outsd" = [row(0x6F, &[]).o32()];

    // Control of the processor.
    Nop "nop" = [row(0x90, &[])];
    Hlt "hlt" = [row(0xF4, &[])];
    Wait "wait" "fwait" = [row(0x9B, &[])];
    Esc "esc" = [row(0xD8, &[ESCAPE, RM_ANY])];
    Cpuid "cpuid" = [row(0x0FA2, &[]).since(I486)];
    Rdtsc "rdtsc" = [row(0x0F31, &[]).since(Pentium)];
    Rsm "rsm" = [row(0x0FAA, &[]).since(Pentium)];
    Wrmsr "wrmsr" = [row(0x0F30, &[]).since(Pentium).privileged()];
    Rdmsr "rdmsr" = [row(0x0F32, &[]).since(Pentium).privileged()];
    Invd "invd" = [row(0x0F08, &[]).since(I486).privileged()];
    Wbinvd "wbinvd" = [row(0x0F09, &[]).since(I486).privileged()];
    Invlpg "invlpg" = [row(0x0F01, &[M]).digit(7).since(I486).privileged()];

    // Protected mode.
    Sldt "sldt" = system_store(0x0F00, 0);
    Str "str" = system_store(0x0F00, 1);
    Smsw "smsw" = system_store(0x0F01, 4);
    Lldt "lldt" = [row(0x0F00, &[RM16]).digit(2).since(I286).privileged()];
    Ltr "ltr" = [row(0x0F00, &[RM16]).digit(3).since(I286).privileged()];
    Verr "verr" = [row(0x0F00, &[RM16]).digit(4).since(I286)];
    Verw "verw" = [row(0x0F00, &[RM16]).digit(5).since(I286)];
    Lmsw "lmsw" = [row(0x0F01, &[RM16]).digit(6).since(I286).privileged()];
    Sgdt "sgdt" = [row(0x0F01, &[M]).digit(0).since(I286)];
    Sidt "sidt" = [row(0x0F01, &[M]).digit(1).since(I286)];
    Lgdt "lgdt" = [row(0x0F01, &[M]).digit(2).since(I286).privileged()];
    Lidt "lidt" = [row(0x0F01, &[M]).digit(3).since(I286).privileged()];
    Lar "lar" = descriptor_query(0x0F02);
    Lsl "lsl" = descriptor_query(0x0F03);
    Arpl "arpl" = [row(0x63, &[RM16, R16]).since(I286)];
    Clts "clts" = [row(0x0F06, &[]).since(I286).privileged()];

    // A few later instructions that NASM programs use.
    Cmovo "cmovo" = move_if(0x0);
    Cmovno "cmovno" = move_if(0x1);
    Cmovb "cmovb" "cmovc" "cmovnae" = move_if(0x2);
    Cmovae "cmovae" "cmovnb" "cmovnc" = move_if(0x3);
    Cmove "cmove" "cmovz" = move_if(0x4);
    Cmovne "cmovne" "cmovnz" = move_if(0x5);
    Cmovbe "cmovbe" "cmovna" = move_if(0x6);
    Cmova "cmova" "cmovnbe" = move_if(0x7);
    Cmovs "cmovs" = move_if(0x8);
    Cmovns "cmovns" = move_if(0x9);
    Cmovp "cmovp" "cmovpe" = move_if(0xA);
    Cmovnp "cmovnp" "cmovpo" = move_if(0xB);
    Cmovl "cmovl" "cmovnge" = move_if(0xC);
    Cmovge "cmovge" "cmovnl" = move_if(0xD);
    Cmovle "cmovle" "cmovng" = move_if(0xE);
    Cmovg "cmovg" "cmovnle" = move_if(0xF);
    Ud2 "ud2" "ud2a" = [row(0x0F0B, &[]).since(PentiumPro)];
    Rdpmc "rdpmc" = [row(0x0F33, &[]).since(PentiumPro)];
    Pause "pause" = [row(0xF390, &[]).since(Pentium4)];

    // The coprocessor: loads and stores.
    Fld "fld" = [
        fpu(0xD9, &[M32]).digit(0),
        fpu(0xDD, &[M64]).digit(0),
        fpu(0xDB, &[M80]).digit(5),
        fpu(0xD9C0, &[STI]),
    ];
    Fst "fst" = [fpu(0xD9, &[M32]).digit(2), fpu(0xDD, &[M64]).digit(2), fpu(0xDDD0, &[STI])];
    Fstp "fstp" = [
        fpu(0xD9, &[M32]).digit(3),
        fpu(0xDD, &[M64]).digit(3),
        fpu(0xDB, &[M80]).digit(7),
        fpu(0xDDD8, &[STI]),
    ];
    Fild "fild" = [fpu(0xDF, &[M16]).digit(0), fpu(0xDB, &[M32]).digit(0), fpu(0xDF, &[M64]).digit(5)];
    Fist "fist" = [fpu(0xDF, &[M16]).digit(2), fpu(0xDB, &[M32]).digit(2)];
    Fistp "fistp" = [fpu(0xDF, &[M16]).digit(3), fpu(0xDB, &[M32]).digit(3), fpu(0xDF, &[M64]).digit(7)];
    Fisttp "fisttp" = [
        fpu(0xDF, &[M16]).digit(1).since(Pentium4),
        fpu(0xDB, &[M32]).digit(1).since(Pentium4),
        fpu(0xDD, &[M64]).digit(1).since(Pentium4),
    ];
    Fbld "fbld" = [fpu(0xDF, &[M80_ONLY]).digit(4)];
    Fbstp "fbstp" = [fpu(0xDF, &[M80_ONLY]).digit(6)];
    Fxch "fxch" = [fpu(0xD9C8, &[STI]), fpu(0xD9C8, &[ST0, STI]), fpu(0xD9C8, &[STI, ST0]), fpu(0xD9C9, &[])];
    Ffree "ffree" = [fpu(0xDDC0, &[STI])];
    Ffreep "ffreep" = [fpu(0xDFC0, &[STI]).since(PentiumPro)];
    Fld1 "fld1" = [fpu(0xD9E8, &[])];
    Fldl2t "fldl2t" = [fpu(0xD9E9, &[])];
    Fldl2e "fldl2e" = [fpu(0xD9EA, &[])];
    Fldpi "fldpi" = [fpu(0xD9EB, &[])];
    Fldlg2 "fldlg2" = [fpu(0xD9EC, &[])];
    Fldln2 "fldln2" = [fpu(0xD9ED, &[])];
    Fldz "fldz" = [fpu(0xD9EE, &[])];

    // The coprocessor: arithmetic.
    Fadd "fadd" = real_arithmetic(0);
    Fmul "fmul" = real_arithmetic(1);
    Fsub "fsub" = real_arithmetic(4);
    Fsubr "fsubr" = real_arithmetic(5);
    Fdiv "fdiv" = real_arithmetic(6);
    Fdivr "fdivr" = real_arithmetic(7);
    Faddp "faddp" = popping_arithmetic(0);
    Fmulp "fmulp" = popping_arithmetic(1);
    Fsubp "fsubp" = popping_arithmetic(4);
    Fsubrp "fsubrp" = popping_arithmetic(5);
    Fdivp "fdivp" = popping_arithmetic(6);
    Fdivrp "fdivrp" = popping_arithmetic(7);
    Fiadd "fiadd" = integer_arithmetic(0);
    Fimul "fimul" = integer_arithmetic(1);
    Ficom "ficom" = integer_arithmetic(2);
    Ficomp "ficomp" = integer_arithmetic(3);
    Fisub "fisub" = integer_arithmetic(4);
    Fisubr "fisubr" = integer_arithmetic(5);
    Fidiv "fidiv" = integer_arithmetic(6);
    Fidivr "fidivr" = integer_arithmetic(7);
    Fcom "fcom" = real_comparison(2);
    Fcomp "fcomp" = real_comparison(3);
    Fcompp "fcompp" = [fpu(0xDED9, &[])];
    Fucom "fucom" = unordered_comparison(0xDDE0);
    Fucomp "fucomp" = unordered_comparison(0xDDE8);
    Fucompp "fucompp" = [fpu(0xDAE9, &[]).since(I386)];
    Fchs "fchs" = [fpu(0xD9E0, &[])];
    Fabs "fabs" = [fpu(0xD9E1, &[])];
    Ftst "ftst" = [fpu(0xD9E4, &[])];
    Fxam "fxam" = [fpu(0xD9E5, &[])];
    F2xm1 "f2xm1" = [fpu(0xD9F0, &[])];
    Fyl2x "fyl2x" = [fpu(0xD9F1, &[])];
    Fptan "fptan" = [fpu(0xD9F2, &[])];
    Fpatan "fpatan" = [fpu(0xD9F3, &[])];
    Fxtract "fxtract" = [fpu(0xD9F4, &[])];
    Fprem "fprem" = [fpu(0xD9F8, &[])];
    Fyl2xp1 "fyl2xp1" = [fpu(0xD9F9, &[])];
    Fsqrt "fsqrt" = [fpu(0xD9FA, &[])];
    Frndint "frndint" = [fpu(0xD9FC, &[])];
    Fscale "fscale" = [fpu(0xD9FD, &[])];
    Fprem1 "fprem1" = [fpu(0xD9F5, &[]).since(I386)];
    Fsincos "fsincos" = [fpu(0xD9FB, &[]).since(I386)];
    Fsin "fsin" = [fpu(0xD9FE, &[]).since(I386)];
    Fcos "fcos" = [fpu(0xD9FF, &[]).since(I386)];

    // The coprocessor: what the Pentium Pro adds, which works with the processor's own flags.
    Fcomi "fcomi" = on_two_of_stack(0xDBF0);
    Fcomip "fcomip" = on_two_of_stack(0xDFF0);
    Fucomi "fucomi" = on_two_of_stack(0xDBE8);
    Fucomip "fucomip" = on_two_of_stack(0xDFE8);
    Fcmovb "fcmovb" = on_two_of_stack(0xDAC0);
    Fcmove "fcmove" = on_two_of_stack(0xDAC8);
    Fcmovbe "fcmovbe" = on_two_of_stack(0xDAD0);
    Fcmovu "fcmovu" = on_two_of_stack(0xDAD8);
    Fcmovnb "fcmovnb" = on_two_of_stack(0xDBC0);
    Fcmovne "fcmovne" = on_two_of_stack(0xDBC8);
    Fcmovnbe "fcmovnbe" = on_two_of_stack(0xDBD0);
    Fcmovnu "fcmovnu" = on_two_of_stack(0xDBD8);

    // The coprocessor: control.
    Fnop "fnop" = [fpu(0xD9D0, &[])];
    Fdecstp "fdecstp" = [fpu(0xD9F6, &[])];
    Fincstp "fincstp" = [fpu(0xD9F7, &[])];
    Feni "feni" = [row(0xDBE0, &[]).waits(Control)];
    Fneni "fneni" = [row(0xDBE0, &[]).waits(NoWait)];
    Fdisi "fdisi" = [row(0xDBE1, &[]).waits(Control)];
    Fndisi "fndisi" = [row(0xDBE1, &[]).waits(NoWait)];
    Fclex "fclex" = [row(0xDBE2, &[]).waits(Control)];
    Fnclex "fnclex" = [row(0xDBE2, &[]).waits(NoWait)];
    Finit "finit" = [row(0xDBE3, &[]).waits(Control)];
    Fninit "fninit" = [row(0xDBE3, &[]).waits(NoWait)];
    Fsetpm "fsetpm" = [row(0xDBE4, &[]).since(I286).waits(SetProtectedMode)];
    Fldcw "fldcw" = [fpu(0xD9, &[M16_ONLY]).digit(5)];
    Fstcw "fstcw" = [row(0xD9, &[M16_ONLY]).digit(7).waits(StoreWord)];
    Fnstcw "fnstcw" = [row(0xD9, &[M16_ONLY]).digit(7).waits(NoWait)];
    Fstsw "fstsw" = store_status(StoreWord);
    Fnstsw "fnstsw" = store_status(NoWait);
    Fldenv "fldenv" = [row(0xD9, &[M]).digit(4).waits(LoadState)];
    Frstor "frstor" = [row(0xDD, &[M]).digit(4).waits(LoadState)];
    Fstenv "fstenv" = [row(0xD9, &[M]).digit(6).waits(SaveState)];
    Fnstenv "fnstenv" = [row(0xD9, &[M]).digit(6).waits(NoWait)];
    Fsave "fsave" = [row(0xDD, &[M]).digit(6).waits(SaveState)];
    Fnsave "fnsave" = [row(0xDD, &[M]).digit(6).waits(NoWait)];
}
