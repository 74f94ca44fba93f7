//! The end of pass 1. The jumps have their sizes, so they can be encoded, and every segment has its length.

use crate::diagnostic::{Diagnostics, codes};
use crate::program::{Program, Slot};
use crate::x86::{Instruction, Operand};

/// Encodes each jump in the form that it ended up with. Its distance is left to pass 2, like any other address.
pub fn write_jumps(program: &mut Program, diagnostics: &mut Diagnostics) {
    for segment in program.segment_ids() {
        for index in 0..program.segment(segment).branches.len() {
            let branch = program.segment(segment).branches[index];
            program.fill(Slot { segment, piece: branch.piece, sequence: branch.sequence });
            for &(mnemonic, target) in &branch.hops(|| program.here()) {
                let instruction = Instruction::new(mnemonic, &[Operand::Target(target)]);
                if program.instruction(&instruction, &branch.mode, branch.span).is_err() {
                    let message = format!("the {} has no form of this jump that reaches", branch.mode.cpu.name());
                    diagnostics.push(codes::JUMP_OUT_OF_RANGE.at(branch.span, message));
                }
            }
            match branch.size().checked_sub(branch.length()) {
                Some(spare) => program.pad(spare, branch.span),
                None => {
                    let (room, length) = (branch.size(), branch.length());
                    let message = format!("pass 1 kept {room} bytes for this jump, and it needs {length}");
                    diagnostics.push(codes::PHASE.at(branch.span, message));
                }
            }
            program.end_fill();
        }
    }
    program.record.close(&program.segments);
}

/// A 16-bit offset cannot reach beyond 64 KiB.
pub fn check_sizes(program: &Program, diagnostics: &mut Diagnostics) {
    for id in program.segment_ids() {
        let segment = program.segment(id);
        if segment.is_limited && segment.size() > 0x1_0000 {
            let message = format!("this line passes 64 KiB: its segment comes to {} bytes", segment.size());
            let problem = codes::SEGMENT_TOO_LARGE.at(program.line_that_passes(id, 0x1_0000), message);
            diagnostics.push(problem.help("a 16-bit offset reaches 65,536 bytes: move some of it to another segment"));
        }
    }
}
