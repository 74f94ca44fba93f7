//! Recognises a program that was written for another system or processor.
//!
//! Such a file fails on nearly every line, and none of those errors says why. This is asked only after a build has
//! failed, and one sign of a DOS or BIOS program keeps it quiet, so that it never hides a real slip.

use super::{Sources, Span};
use crate::diagnostic::{Problem, codes};

struct Target {
    name: &'static str,
    tool: &'static str,
    /// How many lines must bear a sign. A lone foreign mnemonic is more likely a typing slip.
    lines_needed: usize,
    /// Words that start a statement.
    mnemonics: &'static str,
    /// Words or runs of words, anywhere in a statement, split by commas.
    phrases: &'static str,
}

const fn system(name: &'static str, tool: &'static str, phrases: &'static str) -> Target {
    Target { name, tool, lines_needed: 1, mnemonics: "", phrases }
}

const fn processor(name: &'static str, mnemonics: &'static str, phrases: &'static str) -> Target {
    Target { name, tool: "an assembler for that processor", lines_needed: 2, mnemonics, phrases }
}

const TARGETS: [Target; 13] = [
    processor("a MIPS processor", "li la lw sw jal .asciiz", "$v0,$a0,$t0,$t1,$s0,$ra,$zero"),
    processor("a RISC-V processor", "ecall addi auipc", "a7"),
    processor("an ARM processor", "ldr ldrb strb svc swi adrp stp ldp bl", "bx lr,mov r0,mov r7,mov x0,mov x8"),
    processor("an 8051 processor", "sjmp ljmp acall lcall cjne movx movc", "dptr,mov a"),
    processor("a Z80 processor", "ld djnz ldir jr", ""),
    processor(
        "an 8080 or 8085 processor",
        "mvi lxi lhld inx dcx dcr inr lda sta ldax stax dad ana ora xra cpi adi cma",
        "",
    ),
    processor("a 6502 processor", "lda sta ldx ldy stx jsr rts", ""),
    processor("an AVR or PIC microcontroller", "ldi rjmp rcall brne movlw movwf bcf btfss decfsz", ""),
    processor("a 68000 processor", "move.b move.w move.l moveq dc.b dc.w", ""),
    system("the GNU assembler's AT&T syntax", "`as` or `gcc`", "%eax,%ebx,%esp,%rax,%rdi,%rbp,%rsp"),
    system(
        "Windows",
        "MASM (ml or ml64) and a Windows linker",
        "irvine32.inc,windows.inc,kernel32.inc,kernel32.lib,masm32rt.inc,win32a.inc,exitprocess,_exitprocess@4,\
         messageboxa,_messageboxa@16,getstdhandle,format pe,.model flat stdcall,.model flat c",
    ),
    system(
        "Linux",
        "`nasm -f elf32` or `nasm -f elf64`, and `ld`",
        "int 80h,int 0x80,int 080h,syscall,format elf,format elf64,extern printf",
    ),
    system("a processor in 64-bit mode", "NASM or ml64", "bits 64,use64,default rel,rax,rbx,rcx,rdx,rsi,rdi,rbp,rsp"),
];

const SIGNS_OF_DOS: &str = "int 21h,int 0x21,int 21,int 10h,int 0x10,int 13h,int 0x13,int 16h,int 0x16,bits 16,\
    org 0x7c00,org 7c00h,.model tiny,.model small,.model medium,.model compact,.model large,@data,mov ds ax";

/// The one error for a file that is not a DOS or bare-machine x86 program.
pub fn foreign_program(sources: &Sources, file: Span) -> Option<Problem> {
    let statements = statements(sources, file);
    if statements.iter().any(|statement| statement.has_any(SIGNS_OF_DOS)) {
        return None;
    }
    let is_macro = |word: &str| {
        let (masm, nasm) = (format!(" {word} macro "), format!(" %macro {word} "));
        statements.iter().any(|statement| statement.words.starts_with(&masm) || statement.words.starts_with(&nasm))
    };
    let evidence = TARGETS.iter().filter_map(|target| {
        let mnemonics: Vec<&str> = target.mnemonics.split_whitespace().filter(|word| !is_macro(word)).collect();
        let bears_sign = |line: &&Statement| mnemonics.contains(&line.mnemonic()) || line.has_any(target.phrases);
        let signs: Vec<&Statement> = statements.iter().filter(bears_sign).collect();
        // Processors share mnemonics, so the one with most wins. Among systems the first in the table does.
        let weight = if target.lines_needed > 1 { signs.len() } else { 0 };
        (signs.len() >= target.lines_needed).then(|| (weight, target, signs[0].span))
    });
    let (_, target, at) = evidence.rev().max_by_key(|&(weight, ..)| weight)?;
    let help = format!("ea86 builds 16- and 32-bit x86 programs for DOS or the bare machine; use {}", target.tool);
    Some(codes::FOREIGN_PROGRAM.at(at, format!("this program is written for {}", target.name)).help(help))
}

struct Statement {
    span: Span,
    /// In lower case, without the label, and with one space before and after each.
    words: String,
}

impl Statement {
    fn mnemonic(&self) -> &str {
        self.words.split_whitespace().next().unwrap_or_default()
    }

    fn has_any(&self, phrases: &str) -> bool {
        let stands_alone = |at: usize, phrase: &str| {
            self.words[..at].ends_with(' ') && self.words[at + phrase.len()..].starts_with(' ')
        };
        let mut phrases = phrases.split_terminator(',');
        phrases.any(|phrase| self.words.match_indices(phrase).any(|(at, _)| stands_alone(at, phrase)))
    }
}

/// The first few thousand lines of code, which are enough to tell.
fn statements(sources: &Sources, file: Span) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut start = file.start;
    for line in sources.text(file).split_inclusive(|byte| matches!(byte, b'\r' | b'\n')).take(10_000) {
        let code = line[..line.len().min(200)].split(|byte| b";'\"#".contains(byte)).next().unwrap_or_default();
        let text = String::from_utf8_lossy(code).to_lowercase();
        let words = text.split(|c: char| c.is_whitespace() || ",[]()\\/".contains(c)).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.skip_while(|word| word.ends_with(':')).collect();
        if !words.is_empty() {
            let first = start + (code.len() - code.trim_ascii_start().len()) as u32;
            let span = Span::new(first, first + code.trim_ascii().len() as u32);
            statements.push(Statement { span, words: format!(" {} ", words.join(" ")) });
        }
        start += line.len() as u32;
    }
    statements
}
