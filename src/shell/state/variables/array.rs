//! Sparse indexed arrays.
//!
//! The elements lie in order in blocks of bounded length, so that adding or removing one anywhere
//! moves little.

use crate::memory::vector::{Bytes, Vector};

/// With the header of its vector, a full block just fits a power of two of bytes.
const LONGEST_BLOCK: usize = 127;

type Element = (i64, Bytes);

#[derive(Default)]
pub struct Array {
    /// None is empty.
    blocks: Vector<Vector<Element>>,
    count: usize,
}

/// The first of `0..length` for which `is_before` is false.
fn partition(length: usize, is_before: &dyn Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, length);
    while low < high {
        let middle = (low + high) / 2;
        if is_before(middle) { low = middle + 1 } else { high = middle }
    }
    low
}

/// Like `Vector::insert`, without `memmove`: musl's moves upwards a byte at a time.
fn insert<T>(items: &mut Vector<T>, place: usize, mut item: T) {
    for later in &mut items[place..] {
        core::mem::swap(later, &mut item);
    }
    items.push(item);
}

impl Array {
    pub fn count(&self) -> usize {
        self.count
    }

    /// One more than the highest index.
    pub fn end(&self) -> i64 {
        self.blocks.last().and_then(|block| block.last()).map_or(0, |last| last.0 + 1)
    }

    /// Counts a negative index from the end. The highest integer is no index, so that `end` has a value.
    pub fn resolve(&self, index: i64) -> Option<i64> {
        let index = if index < 0 { index + self.end() } else { index };
        (0..i64::MAX).contains(&index).then_some(index)
    }

    /// The block and the place in it where `index` is or belongs, and whether it is there.
    fn locate(&self, index: i64) -> (usize, usize, bool) {
        let number =
            partition(self.blocks.len(), &|number| self.blocks[number][0].0 <= index).saturating_sub(1);
        let block = self.blocks.get(number).map_or(&[][..], |text| &text[..]);
        let place = partition(block.len(), &|place| block[place].0 < index);
        (number, place, block.get(place).is_some_and(|element| element.0 == index))
    }

    pub fn get(&self, index: i64) -> Option<&[u8]> {
        let (number, place, is_present) = self.locate(index);
        is_present.then(|| self.blocks[number][place].1.as_ref())
    }

    /// The element at `index`, which is made empty if it is absent.
    pub fn entry(&mut self, index: i64) -> &mut Bytes {
        let (mut number, mut place, is_present) = self.locate(index);
        if !is_present {
            if self.blocks.get(number).is_none_or(|block| block.len() >= LONGEST_BLOCK) {
                (number, place) = self.add_block(number, place);
            }
            insert(&mut self.blocks[number], place, (index, Vector::new()));
            self.count += 1;
        }
        &mut self.blocks[number][place].1
    }

    /// Makes room at a place of a block that is full, or of an empty array. Returns where that place is now.
    ///
    /// At either end the new block starts nearly empty, so that a dense array wastes no room.
    fn add_block(&mut self, number: usize, place: usize) -> (usize, usize) {
        let mut added = Vector::new();
        if place == 0 {
            insert(&mut self.blocks, number, added);
            return (number, 0);
        }
        let kept = if place == LONGEST_BLOCK { LONGEST_BLOCK - 1 } else { LONGEST_BLOCK / 2 };
        let full = &mut self.blocks[number];
        for element in &mut full[kept..] {
            added.push(core::mem::take(element));
        }
        full.truncate(kept);
        insert(&mut self.blocks, number + 1, added);
        if place > kept { (number + 1, place - kept) } else { (number, place) }
    }

    pub fn remove(&mut self, index: i64) {
        if let (number, place, true) = self.locate(index) {
            self.blocks[number].remove(place);
            if self.blocks[number].is_empty() {
                self.blocks.remove(number);
            }
            self.count -= 1;
        }
    }

    pub fn for_each(&self, first: i64, visit: &mut dyn FnMut(i64, &[u8]) -> bool) {
        let (number, mut place, _) = self.locate(first);
        for block in self.blocks.iter().skip(number) {
            for (index, text) in &block[core::mem::take(&mut place)..] {
                if !visit(*index, text) {
                    return;
                }
            }
        }
    }
}

// The derived form would bring in two more copies of `Vector::clone`.
impl Clone for Array {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        self.for_each(0, &mut |index, text| {
            copy.entry(index).append(text);
            true
        });
        copy
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn any_order_of_filling_gives_the_same_array_in_few_blocks() {
        const COUNT: i64 = 2000;
        let mut shuffled: Vec<_> = (0..COUNT).collect();
        fastrand::Rng::with_seed(7).shuffle(&mut shuffled);
        let down_to_a_full_block = (0..LONGEST_BLOCK as i64).chain((LONGEST_BLOCK as i64..COUNT).rev());
        for order in
            [(0..COUNT).collect(), (0..COUNT).rev().collect(), down_to_a_full_block.collect(), shuffled]
        {
            let mut array = Array::default();
            for index in order {
                array.entry(index).append(&index.to_le_bytes());
            }
            let mut next = 0;
            array.for_each(0, &mut |index, text| {
                assert_eq!((index, text), (next, &index.to_le_bytes()[..]));
                assert_eq!(array.get(index), Some(text));
                next += 1;
                true
            });
            assert_eq!((next, array.count() as i64, array.end()), (COUNT, COUNT, COUNT));
            assert!(array.blocks.len() <= 2 + array.count() / (LONGEST_BLOCK / 2));
        }
    }
}
