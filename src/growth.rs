//! Adding to the long lists of a build.
//!
//! A `Vec` that is full doubles, and may be copied to do it. Each copy touches fresh memory, which the system hands out
//! a page at a time, slowly; room that is never touched costs nothing. So these lists grow in fewer, longer steps.
//! A segment's own lists do not: there may be thousands of segments, and their spare room would use up the addresses.

const FACTOR: usize = 64;
/// Past this many bytes a list only doubles, so that it does not ask for far more than it will use.
const LONGEST_STEP: usize = 4 << 20;

pub trait LongList<T> {
    fn make_room(&mut self, count: usize);

    /// Gives the position of the item.
    fn add(&mut self, item: T) -> u32;
}

impl<T> LongList<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, count: usize) {
        if self.capacity() - self.len() < count {
            grow(self, count);
        }
    }

    #[inline(always)]
    fn add(&mut self, item: T) -> u32 {
        self.make_room(1);
        self.push(item);
        self.len() as u32 - 1
    }
}

#[cold]
fn grow<T>(list: &mut Vec<T>, count: usize) {
    list.reserve(count.max((list.len() * (FACTOR - 1)).min(LONGEST_STEP / size_of::<T>())));
}
