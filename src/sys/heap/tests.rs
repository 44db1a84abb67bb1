//! The heap against a model of its blocks. The sanitizer cannot look into it.

extern crate std;

use super::*;
use crate::testing::generate::cases;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use fastrand::Rng;
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Block {
    start: *mut u8,
    size: usize,
    filler: u8,
}

impl Block {
    fn layout(&self) -> Layout {
        Layout::from_size_align(self.size, SMALLEST).unwrap()
    }

    fn assert_intact(&self, length: usize) {
        // SAFETY: the block is live, and at least that much of it has been filled.
        let bytes = unsafe { core::slice::from_raw_parts(self.start, length) };
        // Comparing the bytes with themselves, one place on, is quick in a debug build too.
        assert!(
            bytes[0] == self.filler && bytes[1..] == bytes[..length - 1],
            "a block of {} changed",
            self.size
        );
    }
}

struct Model {
    heap: Box<Heap>,
    blocks: Vec<Block>,
    /// Where each block ends, by its start.
    ends: BTreeMap<usize, usize>,
    live_bytes: usize,
    last_filler: u8,
    /// All heaps share the count of mapped bytes.
    _turn: MutexGuard<'static, ()>,
}

impl Model {
    fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        MAPPED.store(0, Relaxed);
        // SAFETY: a model stays in its thread, and asks for no larger alignment.
        let heap = Box::new(unsafe { Heap::new() });
        Self { heap, blocks: Vec::new(), ends: BTreeMap::new(), live_bytes: 0, last_filler: 0, _turn: turn }
    }

    fn admit(&mut self, start: *mut u8, size: usize) {
        let end = start.addr() + size;
        assert_eq!(start.addr() % SMALLEST, 0);
        let end_before = self.ends.range(..end).next_back().map_or(0, |(_, &end)| end);
        assert!(end_before <= start.addr(), "a block of {size} overlaps another");
        self.ends.insert(start.addr(), end);
        self.live_bytes += size;
        self.last_filler = self.last_filler.wrapping_add(1);
        // SAFETY: the heap has just given these bytes.
        unsafe { start.write_bytes(self.last_filler, size) };
        self.blocks.push(Block { start, size, filler: self.last_filler });
    }

    fn withdraw(&mut self, index: usize) -> Block {
        let block = self.blocks.swap_remove(index);
        block.assert_intact(block.size);
        self.ends.remove(&block.start.addr());
        self.live_bytes -= block.size;
        block
    }

    fn allocate(&mut self, size: usize) {
        // SAFETY: no test asks for 0 bytes.
        let start = unsafe { self.heap.alloc(Layout::from_size_align(size, SMALLEST).unwrap()) };
        self.admit(start, size);
    }

    fn release(&mut self, index: usize) {
        let block = self.withdraw(index);
        // SAFETY: the block came from this heap with this layout.
        unsafe { self.heap.dealloc(block.start, block.layout()) };
    }

    fn resize(&mut self, index: usize, size: usize) {
        let mut block = self.withdraw(index);
        // SAFETY: the block came from this heap with this layout, and no test asks for 0 bytes.
        block.start = unsafe { self.heap.realloc(block.start, block.layout(), size) };
        block.assert_intact(block.size.min(size));
        self.admit(block.start, size);
    }

    fn release_all(&mut self, rng: &mut Rng) {
        while !self.blocks.is_empty() {
            self.release(rng.usize(..self.blocks.len()));
        }
    }
}

/// Often at the edge of a class.
fn size_near(rng: &mut Rng, power: u32) -> usize {
    if rng.bool() { (1 << power) + rng.usize(..3) - 1 } else { rng.usize(1..=1 << power) }
}

/// The heap fills and drains in tides, each of which favours another size, so that free blocks must be joined and cut.
#[test]
fn blocks_stay_apart_and_keep_their_bytes() {
    const STEPS: usize = 20;
    const MOST_BLOCKS: usize = 20_000;
    let powers = 1..=LARGEST.ilog2() + 2;
    let (mut model, mut favoured, mut is_rising) = (Model::new(), SMALLEST.ilog2(), true);
    for mut rng in cases() {
        for _ in 0..STEPS {
            let power = if rng.u8(..50) == 0 { rng.u32(powers.clone()) } else { favoured };
            let (size, count) = (size_near(&mut rng, power), model.blocks.len());
            match rng.u8(..8) {
                _ if count == 0 => model.allocate(size),
                0 => model.resize(rng.usize(..count), size),
                draw if (draw > 1) == is_rising => model.allocate(size),
                _ => model.release(rng.usize(..count)),
            }
        }
        if model.live_bytes > 2 * WORTH_JOINING || model.blocks.len() > MOST_BLOCKS {
            is_rising = false;
        } else if !is_rising && model.blocks.len() < STEPS {
            favoured = rng.u32(powers.clone());
            is_rising = true;
        }
    }
    model.release_all(&mut Rng::with_seed(0));
    assert_eq!(mapped_bytes() % REGION, 0, "only regions are left");
}

#[test]
#[cfg(feature = "tiny")]
fn memory_freed_in_one_class_serves_the_others() {
    const TOTAL: usize = 2 * WORTH_JOINING;
    let (mut model, mut rng) = (Model::new(), Rng::with_seed(0));
    for size in [64, 1024, LARGEST / 4, 256, LARGEST] {
        (0..TOTAL / size).for_each(|_| model.allocate(size));
        assert!(mapped_bytes() <= TOTAL + TOTAL / 4, "{} mapped for blocks of {size}", mapped_bytes());
        model.release_all(&mut rng);
    }
}

#[test]
fn the_kernel_gets_a_large_block_back() {
    let mut model = Model::new();
    model.allocate(LARGEST + 1);
    for size in [5 * LARGEST, 3 * LARGEST + 7] {
        model.resize(0, size);
        assert_eq!(mapped_bytes(), size);
    }
    model.resize(0, LARGEST);
    assert_eq!(mapped_bytes(), 0);
}
