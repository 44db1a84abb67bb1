//! Sparse indexed arrays.
//!
//! The elements lie in order in blocks of bounded length, so that adding or removing one anywhere
//! moves little.

use crate::memory::vector::{Bytes, Vector};

const LONGEST_BLOCK: usize = 256;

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
                let mut upper = Vector::new();
                if let Some(full) = self.blocks.get_mut(number) {
                    // Appending starts a fresh block, so that a dense array wastes no room.
                    let kept = if place == LONGEST_BLOCK { LONGEST_BLOCK - 1 } else { LONGEST_BLOCK / 2 };
                    while full.len() > kept {
                        upper.push(full.remove(kept));
                    }
                    self.blocks.insert(number + 1, upper);
                    if place > kept {
                        number += 1;
                        place -= kept;
                    }
                } else {
                    self.blocks.insert(number, upper);
                }
            }
            self.blocks[number].insert(place, (index, Vector::new()));
            self.count += 1;
        }
        &mut self.blocks[number][place].1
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
