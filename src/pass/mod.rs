//! What is done to a program once its source has been read.
//!
//! Pass 1 ends by [settling the sizes of the jumps](settle_jumps); after that no label moves within its segment. When
//! the linker has placed the segments, [pass 2](complete) puts the final numbers into the fields that were left open.

mod first;
mod jump_sizes;
mod second;

pub use first::{check_sizes, write_jumps};
pub use jump_sizes::settle_jumps;
pub use second::complete;
